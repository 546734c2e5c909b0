// Package report is the page of counts from an organization and everything below it.
package report

import (
	"muster/internal/core/access"
	"muster/internal/feature/report"
	"muster/internal/web/page"
	"muster/internal/web/paths"
)

const root = paths.Dashboard + "/reports"

// Routes adds the area's pages.
func Routes(r *page.Router) {
	readers := r.Org(access.ViewReports).Under(root)
	readers.Get("", page.View(rollup, reportPage))
	readers.Get("/export.csv", export)
}

func rollup(c *page.Context) (report.Report, error) { return c.Reports.Rollup(c, c.Actor, c.Slug()) }

func export(c *page.Context) error {
	figures, err := rollup(c)
	if err != nil {
		return err
	}
	return c.Download(c.Slug()+"-report.csv", "text/csv; charset=utf-8", figures.CSV())
}
