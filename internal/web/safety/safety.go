// Package safety is the pages about clearances, consents, privacy notices and a trip's readiness.
package safety

import (
	"muster/internal/core/access"
	"muster/internal/feature/console"
	"muster/internal/feature/safety"
	"muster/internal/feature/trip"
	"muster/internal/web/page"
)

const (
	root         = safety.ClearancesPath
	settingsPath = root + "/settings"
)

// Routes adds the area's pages.
func Routes(r *page.Router) {
	r.Public().Get("/privacy",
		page.View(func(c *page.Context) (console.Page, error) { return c.Console.Page(c, "privacy") }, siteNoticePage))
	r.OrgOrPublic().Get("/privacy",
		page.View(func(c *page.Context) (safety.Notice, error) { return c.Safety.Notice(c, c.Slug()) }, noticePage))
	r.Org(access.ManageSettings).Form(settingsPath, page.View(func(c *page.Context) (safety.Settings, error) {
		return c.Safety.Settings(c, c.Actor, c.Slug())
	}, settingsPage), saveSettings)
	r.Org(trip.SeeTrips).
		Get("/admin-portal/trips/{id}/ready", page.View(func(c *page.Context) (safety.Readiness, error) {
			return c.Safety.Readiness(c, c.Actor, c.Slug(), c.ID())
		}, readyPage))
	r.Org(access.Belong).Get("/trips/{id}/emergency", page.View(func(c *page.Context) (safety.Sheet, error) {
		return c.Safety.Sheet(c, c.Actor, c.Slug(), c.ID())
	}, sheetPage))
	clearanceRoutes(r)
	childRoutes(r)
}

func saveSettings(c *page.Context) error {
	err := c.Safety.SaveSettings(c, c.Actor, c.Slug(), safety.Settings{
		Ratio:  c.Number("children_per_adult"),
		Notice: c.Field("privacy_notice"),
		Retention: safety.Retention{
			Requests:  c.Number("rejected_request_days"),
			Members:   c.Number("former_member_days"),
			Documents: c.Number("trip_document_days"),
		},
	})
	return c.Finish(err, c.OrgPath(settingsPath), "The settings were saved.")
}
