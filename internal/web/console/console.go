// Package console is the console of the people who run the site.
package console

import (
	"muster/internal/infra/fault"
	"muster/internal/web/page"
)

// Routes adds the area's pages.
func Routes(r *page.Router) {
	admin := r.Platform()
	admin.Form("", showOverview, enterOrg)
	orgRoutes(admin.Under("/organizations"))
	accountRoutes(admin.Under("/accounts"))
	planRoutes(admin.Under("/plans"))
	siteRoutes(admin)
	admin.Get("/outbox", showOutbox)
	vettingRoutes(admin)
	programRoutes(admin.Under("/programs"))
}

func showOverview(c *page.Context) error {
	overview, err := c.Console.Overview(c, c.Actor)
	if err != nil {
		return err
	}
	return c.Render(overviewPage(overview, c.Notify.SendsMail()))
}

func enterOrg(c *page.Context) error {
	card, err := c.Orgs.Public(c, c.PickOrg("organization"))
	if fault.Is(err, fault.NotFound) {
		return fault.OnField(fault.Invalid, "organization", "Pick an organization from the suggestions.")
	}
	if fault.Is(err, fault.Unavailable) {
		err = nil
	}
	return c.Finish(err, "/"+card.Slug+"/admin-portal", "")
}

func showOutbox(c *page.Context) error {
	messages, err := c.Notify.Outbox(c, c.Actor, c.List())
	if err != nil {
		return err
	}
	return c.Render(outboxPage(messages, c.Notify.SendsMail()))
}
