// Package group is the pages for groups, and for emailing them.
package group

import (
	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/group"
	"muster/internal/core/roster"
	"muster/internal/feature/mailing"
	"muster/internal/infra/fault"
	"muster/internal/infra/input"
	"muster/internal/infra/paging"
	"muster/internal/web/page"
	"muster/internal/web/ui"
)

const (
	root      = "/admin-portal/groups"
	emailPath = "/admin-portal/email"
)

// Routes adds the area's pages.
func Routes(r *page.Router) {
	r.Org(access.SeeGroups).Get(root, page.View(list, listPage))
	r.Org(access.SeeGroups).Get(root+"/{id}", show)
	manage := r.Org(access.ManageGroups).Under(root)
	manage.Form("/new", edit, save)
	manage.Form("/{id}/edit", edit, save)
	manage.Post("/{id}/people", place(false), show)
	manage.Post("/{id}/stewards", place(true), show)

	email := r.Org(access.EmailGroups).Under(emailPath)
	email.Get("", page.View(func(c *page.Context) (paging.Page[mailing.Mailing], error) {
		return c.Mailings.List(c, c.Actor, c.Slug(), c.List())
	}, sentPage))
	email.Form("/new", compose, send)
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
	var g group.Group
	if err == nil && c.OptionalID() != uuid.Nil {
		g, err = group.Pick(groups, c.ID())
	}
	if err != nil {
		return err
	}
	return c.Render(editPage(g, groups))
}

func save(c *page.Context) error {
	g, err := c.Groups.Save(
		c,
		c.Actor,
		c.Slug(),
		c.OptionalID(),
		group.Draft{
			Name:     c.Field("name"),
			ParentID: input.OptionalID(c.Field("parent_id")),
			Archived: c.Checked("archived"),
		},
	)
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
		if err == nil && change.In {
			change.Person, err = c.PickPerson("person", ui.Either(steward, roster.Adults, roster.AnyAge))
		}
		if err != nil {
			return err
		}
		return c.Finish(
			c.Groups.Place(c, c.Actor, c.Slug(), change),
			c.OrgPath(root+"/"+c.ID().String()),
			ui.Either(change.In, "Added.", "Taken out."),
		)
	}
}

func compose(c *page.Context) error {
	groups, err := list(c)
	if err != nil {
		return err
	}
	return c.Render(composePage(groups, input.OptionalID(c.Query("group")), c.Notify.SendsMail()))
}

func send(c *page.Context) error {
	m, err := c.Mailings.Send(
		c,
		c.Actor,
		c.Slug(),
		mailing.Draft{
			GroupID: input.OptionalID(c.Field("group_id")),
			Subject: c.Field("subject"),
			Body:    c.Field("body"),
		},
	)
	if fault.Is(err, fault.NotFound) {
		return fault.OnField(fault.Invalid, "group_id", "Choose one of your groups.")
	}
	return c.Finish(
		err,
		c.OrgPath(emailPath),
		ui.Either(
			c.Notify.SendsMail(),
			"Sent to ",
			"Held in the site’s outbox, for ",
		)+ui.Count(
			int(m.Recipients),
			"address",
			"addresses",
		)+".",
	)
}
