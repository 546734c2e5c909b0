// Package portal is the admin portal: an organization as its leaders see it.
package portal

import (
	"muster/internal/core/access"
	"muster/internal/feature/onboarding"
	"muster/internal/feature/website"
	"muster/internal/infra/paging"
	"muster/internal/web/page"
	"muster/internal/web/ui"
)

const root = "/admin-portal"

// Routes adds the area's pages.
func Routes(r *page.Router) {
	r.Org(access.ViewPeople).Get(root, showDashboard)
	r.Org(access.ViewAudit).Get(root+"/audit", showAudit)
	requestRoutes(r)
	peopleRoutes(r)
	fieldRoutes(r)
	settingsRoutes(r)
	setupRoutes(r)
}

type dashboard struct {
	people, waiting int64
	requests        []onboarding.JoinRequest
	tasks           []ui.Task
	setup           website.Setup
	code            onboarding.JoinCode
}

func showDashboard(c *page.Context) (err error) {
	var d dashboard
	if d.people, err = c.Roster.Count(c, c.Actor, c.Slug()); err != nil {
		return err
	}
	if c.Standing.Can(access.ReviewRequests) {
		if d.waiting, err = c.Onboarding.QueueLength(c, c.Actor, c.Slug()); err != nil {
			return err
		}
		if d.code, err = c.Onboarding.Code(c, c.Actor, c.Slug()); err != nil {
			return err
		}
		oldest, err := c.Onboarding.Queue(c, c.Actor, c.Slug(), paging.Query{Limit: 5})
		if err != nil {
			return err
		}
		d.requests = oldest.Items
	}
	if d.setup.Hidden = true; c.Standing.Can(access.ManageSettings) {
		if d.setup, err = c.Websites.Setup(c, c.Actor, c.Slug()); err != nil {
			return err
		}
	}
	if d.tasks, err = c.LeaderTasks(); err != nil {
		return err
	}
	return c.Render(dashboardPage(d))
}

func showAudit(c *page.Context) error {
	log, err := c.Orgs.AuditLog(c, c.Actor, c.Slug(), c.List())
	if err != nil {
		return err
	}
	return c.Render(auditPage(log))
}
