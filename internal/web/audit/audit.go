// Package audit is the page of an organization's audit log.
package audit

import (
	"muster/internal/core/access"
	"muster/internal/web/page"
	"muster/internal/web/paths"
)

// Routes adds the area's page.
func Routes(r *page.Router) {
	r.Org(access.ViewAudit).Get(paths.Dashboard+"/audit", showAudit)
}

func showAudit(c *page.Context) error {
	log, err := c.Orgs.AuditLog(c, c.Actor, c.Slug(), c.List())
	if err != nil {
		return err
	}
	return c.Render(auditPage(log))
}
