package rosters

import (
	"fmt"
	"strconv"
	"strings"

	"muster/internal/feature/importer"
	"muster/internal/feature/importer/intake"
	"muster/internal/feature/onboarding"
	"muster/internal/infra/fault"
	"muster/internal/infra/sheet"
	"muster/internal/web/page"
	"muster/internal/web/portal"
	"muster/internal/web/ui"
)

const (
	rowsOnPage   = 50
	columnPrefix = "column_"
)

func importRoutes(imports page.Area) {
	list := func(c *page.Context) ([]importer.Import, error) { return c.Imports.List(c, c.Actor, c.Slug()) }
	imports.Taking(sheet.MaxBytes).Form("", page.View(list, uploadPage), upload)
	imports.Form("/{id}", showImport, commit)
	imports.Form("/{id}/columns", withImport(showColumns), choose)
	imports.Get("/{id}/status", withImport(func(c *page.Context, r importer.Result) error {
		return c.JSON(map[string]string{"status": watched(r.Import)})
	}))
	imports.Post("/{id}/cancel", func(c *page.Context) error {
		return c.Finish(c.Imports.Cancel(c, c.Actor, c.Slug(), c.ID()), c.OrgPath(importsPath), "Nothing was imported, and the file is deleted.")
	}, nil)
	imports.Form("/{id}/undo", withImport(confirmUndo), func(c *page.Context) error {
		_, err := c.Imports.Undo(c, c.Actor, c.Slug(), c.ID())
		return c.Finish(err, importPath(c), "The import is undone.")
	})
	imports.Form("/{id}/invite", withImport(func(c *page.Context, r importer.Result) error { return c.Render(invitePage(r)) }), withImport(invite))
}

func importPath(c *page.Context) string { return c.OrgPath(importsPath + "/" + c.ID().String()) }

// watched changes whenever the page of a running import should.
func watched(i importer.Import) string { return fmt.Sprint(i.Status, " ", i.Percent) }

func withImport(h func(*page.Context, importer.Result) error) page.Handler {
	return func(c *page.Context) error {
		result, err := c.Imports.Get(c, c.Actor, c.Slug(), c.ID())
		if err != nil {
			return err
		}
		return h(c, result)
	}
}

func upload(c *page.Context) error {
	name, content, err := c.Upload("file")
	if err != nil {
		return err
	}
	pasted := name == "" && strings.TrimSpace(c.Field("cells")) != ""
	if pasted {
		content = []byte(c.Field("cells"))
	}
	id, err := c.Imports.Upload(c, c.Actor, c.Slug(), name, content)
	if err != nil {
		return fault.Rename(err, "file", ui.Either(pasted, "cells", "file"))
	}
	return c.Redirect(c.OrgPath(importsPath + "/" + id.String()))
}

// review is a waiting file and what it would do.
type review struct {
	importer.Import
	preview importer.Preview
	chosen  importer.Options
}

func loadReview(c *page.Context, r importer.Result) (review, error) {
	after, _ := strconv.Atoi(c.Query("after")) // anything else is the first page
	preview, chosen, err := c.Imports.Preview(c, c.Actor, c.Slug(), c.ID(), importer.View{Show: importer.Status(c.Query("show")), After: after, Limit: rowsOnPage})
	return review{r.Import, preview, chosen}, err
}

var showImport = withImport(func(c *page.Context, r importer.Result) error {
	switch r.Status {
	case importer.Running:
		return c.Render(progressPage(r.Import))
	case importer.Waiting:
		waiting, err := loadReview(c, r)
		if err != nil {
			return err
		}
		return c.Render(previewPage(waiting))
	}
	return c.Render(resultPage(r))
})

func showColumns(c *page.Context, r importer.Result) error {
	if r.Status != importer.Waiting {
		return c.Redirect(importPath(c))
	}
	waiting, err := loadReview(c, r)
	if err != nil {
		return err
	}
	return c.Render(columnsPage(waiting))
}

func choose(c *page.Context) error {
	o := importer.Options{Map: map[string]string{}, Dates: intake.Order(c.Field("dates")), Rejoin: c.Checked("rejoin")}
	for field := range c.R.PostForm {
		if number, ok := strings.CutPrefix(field, columnPrefix); ok {
			o.Map[number] = c.Field(field)
		}
	}
	return c.Finish(c.Imports.Choose(c, c.Actor, c.Slug(), c.ID(), o), importPath(c), "The preview is updated.")
}

func commit(c *page.Context) error {
	if err := c.Imports.Commit(c, c.Actor, c.Slug(), c.ID(), c.R.PostForm["guardians"]); err != nil {
		return err
	}
	return c.Redirect(importPath(c))
}

func confirmUndo(c *page.Context, r importer.Result) error {
	return c.Render(ui.Confirm(ui.Confirmation{
		Title: "Undo this import?",
		Consequence: "This deletes the people it added (" + ui.Number(r.Counts.New) + ") and puts back the records it updated (" + ui.Number(r.Counts.Updated) + "). " +
			"Anyone who has since signed in, or gained a role, money or documents, stays.",
		Button: "Undo import", Back: importPath(c),
	}))
}

func invite(c *page.Context, _ importer.Result) error {
	done, err := c.Onboarding.InvitePeople(c, c.Actor, c.Slug(), onboarding.PeopleInvite{People: c.IDs("people"), Note: c.Field("note")})
	return portal.ShowInvited(c, ui.Link{Label: "Import", Href: importPath(c)}, done, err)
}
