package privacy

import (
	"strconv"

	"muster/internal/core/access"
	"muster/internal/feature/privacy"
	"muster/internal/feature/safety"
	"muster/internal/web/page"
	"muster/internal/web/paths"
	"muster/internal/web/ui"
)

// ChildData is a child's consents, and how the deletion of their record stands.
type ChildData struct {
	safety.Child
	Erasure privacy.ErasureRequest
}

// LoadChildData reads it for the child in the address.
func LoadChildData(c *page.Context) (ChildData, error) {
	child, err := c.Safety.Child(c, c.Actor, c.Slug(), c.ID())
	if err != nil {
		return ChildData{}, err
	}
	erasure, err := c.Privacy.ErasureRequest(c, c.Actor, c.Slug(), c.ID())
	return ChildData{Child: child, Erasure: erasure}, err
}

func childPath(c *page.Context) string { return c.OrgPath(safety.ChildPath(c.ID())) }

// ErasureRoutes adds the actions of ErasureCard. A refusal is shown on the page that holds the card.
func ErasureRoutes(area page.Area, showChild page.Handler) {
	area.Form("", page.View(LoadChildData, eraseChildPage), eraseChild)
	area.Post("/object", objectToErasure, showChild)
	area.Post("/take-back", takeBackErasure, showChild)
	area.Post("/keep", keepRecord, showChild)
	area.Form("/allow", page.View(LoadChildData, allowErasurePage), allowErasure)
}

func eraseChild(c *page.Context) error {
	erasure := privacy.Erasure{Name: c.Field("name")}
	if shown, err := strconv.ParseBool(c.Field("at_once")); err == nil {
		erasure.AtOnce = &shown
	}
	request, err := c.Privacy.EraseChild(c, c.Actor, c.Slug(), c.ID(), erasure)
	if request.Status != privacy.Erased {
		return c.Finish(err, childPath(c), "You have asked. Their other guardians have 14 days to object.")
	}
	next := ui.Either(c.Standing.Org.Status == access.Active, c.OrgPath(paths.Family), paths.OwnData)
	return c.Finish(err, next, "Their record has been deleted.")
}

func objectToErasure(c *page.Context) error {
	err := c.Privacy.Object(c, c.Actor, c.Slug(), c.ID())
	return c.Finish(err, childPath(c), "You have objected. Nothing is deleted until a leader decides.")
}

func takeBackErasure(c *page.Context) error {
	return c.Finish(c.Privacy.TakeBackErasure(c, c.Actor, c.Slug(), c.ID()), childPath(c), "Their record will be kept.")
}

func keepRecord(c *page.Context) error {
	err := c.Privacy.DecideErasure(c, c.Actor, c.Slug(), c.ID(), privacy.Decision{Erase: false})
	return c.Finish(err, childPath(c), "Their record will be kept. Their guardians have been told.")
}

func allowErasure(c *page.Context) error {
	err := c.Privacy.DecideErasure(c, c.Actor, c.Slug(), c.ID(), privacy.Decision{Erase: true})
	return c.Finish(err, c.OrgPath(paths.People), "Their record has been deleted.")
}
