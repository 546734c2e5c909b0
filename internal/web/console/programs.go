package console

import (
	"slices"

	"github.com/google/uuid"

	"muster/internal/core/org"
	"muster/internal/web/page"
)

const programsPath = "/admin/programs"

func programRoutes(programs page.Area) {
	programs.Get("", showPrograms)
	programs.Form("/new", showProgram, saveProgram)
	programs.Form("/{id}", showProgram, saveProgram)
}

func showPrograms(c *page.Context) error {
	programs, err := c.Orgs.AllPrograms(c, c.Actor)
	if err != nil {
		return err
	}
	return c.Render(programsPage(programs))
}

func showProgram(c *page.Context) error {
	kinds, err := c.Orgs.Kinds(c)
	if err != nil {
		return err
	}
	id := c.OptionalID()
	if id == uuid.Nil {
		return c.Render(programPage("Add a program", org.Network{Listed: true}, kinds))
	}
	programs, err := c.Orgs.AllPrograms(c, c.Actor)
	if err != nil {
		return err
	}
	at := slices.IndexFunc(programs, func(n org.Network) bool { return n.ID == id })
	if at < 0 {
		return org.ErrNoSuchProgram
	}
	return c.Render(programPage("Edit program", programs[at], kinds))
}

func saveProgram(c *page.Context) error {
	_, err := c.Orgs.SaveProgram(c, c.Actor, c.OptionalID(), org.Program{
		Name:     c.Field("name"),
		UnitKind: c.Field("unit_kind"),
		Listed:   c.Checked("listed"),
	})
	return c.Finish(err, programsPath, "Program saved.")
}
