package safety

import (
	"muster/internal/core/access"
	"muster/internal/feature/privacy"
	"muster/internal/feature/safety"
	"muster/internal/web/page"
	"muster/internal/web/ui"
)

// childData is a child's consents, and how the deletion of their record stands.
type childData struct {
	safety.Child
	erasure privacy.ErasureRequest
}

func loadChildData(c *page.Context) (childData, error) {
	shown, err := child(c)
	if err != nil {
		return childData{}, err
	}
	erasure, err := c.Privacy.ErasureRequest(c, c.Actor, c.Slug(), c.ID())
	return childData{Child: shown, erasure: erasure}, err
}

func erasureRoutes(area page.Area) {
	area.Form("", page.View(loadChildData, eraseChildPage), eraseChild)
	area.Post("/object", object, showChild)
	area.Post("/take-back", takeBack, showChild)
	area.Post("/keep", keep, showChild)
	area.Form("/allow", page.View(loadChildData, allowErasurePage), allow)
}

func eraseChild(c *page.Context) error {
	request, err := c.Privacy.EraseChild(c, c.Actor, c.Slug(), c.ID(), privacy.Erasure{Name: c.Field("name")})
	if request.Status != privacy.Erased {
		return c.Finish(err, childPath(c), "You have asked. Their other guardians have 14 days to object.")
	}
	next := ui.Either(c.Standing.Org.Status == access.Active, c.OrgPath("/parent-portal"), dataPath)
	return c.Finish(err, next, "Their record has been deleted.")
}

func object(c *page.Context) error {
	err := c.Privacy.Object(c, c.Actor, c.Slug(), c.ID())
	return c.Finish(err, childPath(c), "You have objected. Nothing is deleted until a leader decides.")
}

func takeBack(c *page.Context) error {
	return c.Finish(c.Privacy.TakeBackErasure(c, c.Actor, c.Slug(), c.ID()), childPath(c), "Their record will be kept.")
}

func keep(c *page.Context) error {
	err := c.Privacy.DecideErasure(c, c.Actor, c.Slug(), c.ID(), privacy.Decision{Erase: false})
	return c.Finish(err, childPath(c), "Their record will be kept. Their guardians have been told.")
}

func allow(c *page.Context) error {
	err := c.Privacy.DecideErasure(c, c.Actor, c.Slug(), c.ID(), privacy.Decision{Erase: true})
	return c.Finish(err, c.OrgPath("/admin-portal/people"), "Their record has been deleted.")
}
