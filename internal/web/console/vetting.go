package console

import (
	"muster/internal/feature/console"
	"muster/internal/feature/founding"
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
	queue, err := c.Founding.VettingQueue(c, c.Actor, c.List())
	if err != nil {
		return err
	}
	return c.Render(queuePage(queue))
}

func approve(c *page.Context) error {
	_, err := c.Founding.ApproveOrg(c, c.Actor, c.ID())
	return c.Finish(err, requestsPath, "It is verified, and its leader has been told.")
}

func showDeny(c *page.Context) error {
	v, err := c.Founding.Vetting(c, c.Actor, c.ID())
	if err != nil {
		return err
	}
	return c.Render(denyPage(v))
}

func deny(c *page.Context) error {
	err := c.Founding.DenyOrg(c, c.Actor, c.ID(), c.Field("reason"))
	return c.Finish(err, requestsPath, "It was denied, and they have been told why.")
}

func showSettings(c *page.Context) error {
	policy, err := c.Founding.SitePolicy(c, c.Actor)
	if err != nil {
		return err
	}
	return c.Render(settingsPage(policy))
}

func saveSettings(c *page.Context) error {
	policy := founding.Policy(c.Field("church_creation"))
	if err := policy.Check(); err != nil {
		return err
	}
	err := c.Console.SaveSite(c, c.Actor, console.Site{
		ContactEmail: c.Field("contact_email"),
		Announcement: c.Field("announcement"),
	})
	if err != nil {
		return err
	}
	err = c.Founding.SetPolicy(c, c.Actor, policy)
	return c.Finish(err, "/admin/settings", "Saved.")
}
