package roster

import (
	"muster/internal/core/access"
	"muster/internal/core/roster"
	"muster/internal/infra/sheet"
	"muster/internal/web/page"
)

func exportRoutes(r *page.Router) {
	exports := r.Org(access.SeePeople).Under("/admin-portal/export")
	exports.Get("/print", page.View(export, printPage))
	exports.Get("/roster.csv",
		download("csv", "text/csv; charset=utf-8", func(e roster.Export) ([]byte, error) { return e.CSV(), nil }))
	exports.Get("/roster.xlsx", download("xlsx", sheet.XLSXType, roster.Export.XLSX))
}

func export(c *page.Context) (roster.Export, error) {
	return c.Roster.Export(c, c.Actor, c.Slug(), roster.Filter{Q: c.Query("q"), Age: roster.Age(c.Query("age"))})
}

func download(extension, contentType string, write func(roster.Export) ([]byte, error)) page.Handler {
	return func(c *page.Context) error {
		people, err := export(c)
		if err != nil {
			return err
		}
		content, err := write(people)
		if err != nil {
			return err
		}
		return c.Download(c.Slug()+"-roster-"+c.Standing.Org.Today(c.Clock.Now())+"."+extension, contentType, content)
	}
}
