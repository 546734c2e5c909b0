// Package group is the pages for groups.
package group

import (
	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/group"
	"muster/internal/core/roster"
	"muster/internal/infra/input"
	"muster/internal/web/page"
	"muster/internal/web/paths"
	"muster/internal/web/ui"
)

const root = paths.Dashboard + "/groups"

// Routes adds the area's pages.
func Routes(r *page.Router) {
	r.Org(access.SeeGroups).Get(root, page.View(list, listPage))
	r.Org(access.SeeGroups).Get(root+"/{id}", show)
	manage := r.Org(access.ManageGroups).Under(root)
	manage.Form("/new", edit, save)
	manage.Form("/{id}/edit", edit, save)
	manage.Post("/{id}/people", place(false), show)
	manage.Post("/{id}/stewards", place(true), show)
}

func list(c *page.Context) ([]group.Group, error) { return c.Groups.List(c, c.Actor, c.Slug()) }

func show(c *page.Context) error {
	g, err := c.Groups.Get(c, c.Actor, c.Slug(), c.ID())
	if err != nil {
		return err
	}
	people, err := c.Groups.People(c, c.Actor, c.Slug(), c.ID(), c.List())
	if err != nil {
		return err
	}
	return c.Render(groupPage(g, people))
}

func edit(c *page.Context) error {
	groups, err := list(c)
	if err != nil {
		return err
	}
	var g group.Group
	if c.OptionalID() != uuid.Nil {
		g, err = group.Pick(groups, c.ID())
	}
	if err != nil {
		return err
	}
	return c.Render(editPage(g, groups))
}

func save(c *page.Context) error {
	g, err := c.Groups.Save(c, c.Actor, c.Slug(), c.OptionalID(), group.Draft{
		Name:     c.Field("name"),
		ParentID: input.OptionalID(c.Field("parent_id")),
		Archived: c.Checked("archived"),
	})
	return c.Finish(err, c.OrgPath(root+"/"+g.ID.String()), "Saved.")
}

// place adds whoever was picked, or takes out the person whose button was pressed.
func place(steward bool) page.Handler {
	return func(c *page.Context) (err error) {
		change := group.Change{
			Group:   c.ID(),
			Person:  input.ID(c.Field("remove")),
			Steward: steward,
			In:      !c.Checked("remove"),
		}
		_, err = c.Groups.Get(c, c.Actor, c.Slug(), c.ID())
		if err != nil {
			return err
		}
		if change.In {
			change.Person, err = c.PickPerson("person", ui.Either(steward, roster.Adults, roster.AnyAge))
		}
		if err != nil {
			return err
		}
		err = c.Groups.Place(c, c.Actor, c.Slug(), change)
		return c.Finish(err, c.OrgPath(root+"/"+c.ID().String()), ui.Either(change.In, "Added.", "Taken out."))
	}
}
