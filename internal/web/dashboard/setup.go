package dashboard

import (
	"muster/internal/core/access"
	"muster/internal/web/page"
	"muster/internal/web/paths"
)

func setupRoutes(r *page.Router) {
	admins := r.Org(access.ManageSettings)
	admins.Post(paths.Dashboard+"/samples/remove", func(c *page.Context) error {
		err := c.Websites.RemoveSamples(c, c.Actor, c.Slug())
		return c.Finish(err, c.OrgPath(paths.Dashboard), "The samples are gone.")
	}, nil)
	admins.Post(paths.Dashboard+"/checklist/hide", func(c *page.Context) error {
		return c.Finish(c.Websites.HideChecklist(c, c.Actor, c.Slug()), c.OrgPath(paths.Dashboard), "")
	}, nil)
}
