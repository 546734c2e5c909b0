package platform

import (
	"muster/internal/feature/console"
	"muster/internal/feature/onboarding"
	"muster/internal/web/page"
)

const requestsPath = "/admin/requests"

func vettingRoutes(admin page.Area) {
	admin.Get("/requests", showQueue)
	admin.Post("/requests/{id}/approve", approve, showQueue)
	admin.Form("/requests/{id}/deny", showDeny, deny)
	admin.Form("/settings", showSettings, saveSettings)
}

func showQueue(c *page.Context) error {
	queue, err := c.Onboarding.VettingQueue(c, c.Actor, c.List())
	if err != nil {
		return err
	}
	return c.Render(queuePage(queue))
}

func approve(c *page.Context) error {
	_, err := c.Onboarding.ApproveOrg(c, c.Actor, c.ID())
	return c.Finish(err, requestsPath, "It is verified, and its leader has been told.")
}

func showDeny(c *page.Context) error {
	v, err := c.Onboarding.Vetting(c, c.Actor, c.ID())
	if err != nil {
		return err
	}
	return c.Render(denyPage(v))
}

func deny(c *page.Context) error {
	return c.Finish(c.Onboarding.DenyOrg(c, c.Actor, c.ID(), c.Field("reason")), requestsPath, "It was denied, and they have been told why.")
}

func showSettings(c *page.Context) error {
	policy, err := c.Onboarding.SitePolicy(c, c.Actor)
	if err != nil {
		return err
	}
	return c.Render(settingsPage(policy))
}

func saveSettings(c *page.Context) error {
	if err := c.Console.SaveSite(c, c.Actor, console.Site{ContactEmail: c.Field("contact_email"), Announcement: c.Field("announcement")}); err != nil {
		return err
	}
	return c.Finish(c.Onboarding.SetPolicy(c, c.Actor, onboarding.Policy(c.Field("church_creation"))), "/admin/settings", "Saved.")
}
