// Package platform is the console of the people who run the site.
package platform

import "muster/internal/web/page"

// Routes adds the area's pages.
func Routes(r *page.Router) {
	admin := r.Platform()
	admin.Get("", func(c *page.Context) error { return c.Render(overviewPage(c.Notify.SendsMail())) })
	admin.Get("/outbox", showOutbox)
	vettingRoutes(admin)
	programRoutes(admin.Under("/programs"))
}

func showOutbox(c *page.Context) error {
	messages, err := c.Notify.Outbox(c, c.Actor, c.List())
	if err != nil {
		return err
	}
	return c.Render(outboxPage(messages, c.Notify.SendsMail()))
}
