// Package dashboard is the page that a leader starts from.
package dashboard

import (
	"muster/internal/core/access"
	"muster/internal/core/module"
	"muster/internal/feature/joining"
	"muster/internal/feature/website"
	"muster/internal/infra/paging"
	"muster/internal/web/page"
	"muster/internal/web/paths"
)

// Routes adds the area's pages.
func Routes(r *page.Router) {
	r.Org(access.ViewPeople).Get(paths.Dashboard, showDashboard)
	setupRoutes(r)
}

type dashboard struct {
	people, waiting int64
	requests        []joining.JoinRequest
	tasks           []module.Task
	setup           website.Setup
	code            joining.JoinCode
}

func showDashboard(c *page.Context) (err error) {
	var d dashboard
	d.people, err = c.Roster.Count(c, c.Actor, c.Slug())
	if err != nil {
		return err
	}
	if c.Standing.Can(access.ReviewRequests) {
		d.waiting, err = c.Joining.QueueLength(c, c.Actor, c.Slug())
		if err != nil {
			return err
		}
		d.code, err = c.Joining.Code(c, c.Actor, c.Slug())
		if err != nil {
			return err
		}
		oldest, err := c.Joining.Queue(c, c.Actor, c.Slug(), paging.Query{Limit: 5})
		if err != nil {
			return err
		}
		d.requests = oldest.Items
	}
	d.setup.Hidden = true
	if c.Standing.Can(access.ManageSettings) {
		d.setup, err = c.Websites.Setup(c, c.Actor, c.Slug())
		if err != nil {
			return err
		}
	}
	d.tasks, err = c.ToDo.Dashboard(c, c.Standing)
	if err != nil {
		return err
	}
	return c.Render(dashboardPage(d))
}
