// Package library is the pages of the library, for an organization and for the platform alike.
package library

import (
	"regexp"
	"slices"
	"strings"

	"github.com/a-h/templ"
	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/group"
	"muster/internal/feature/library"
	"muster/internal/infra/input"
	"muster/internal/web/page"
	"muster/internal/web/ui"
)

// section is the pages for one kind of library item, in an organization or on the platform.
type section struct {
	library.Kind
	platform          bool
	title, lede, icon string
}

var sections = []section{
	{Kind: library.Training, icon: "cap", title: "Training", lede: "What volunteers are asked to read or watch."},
	{Kind: library.Resources, icon: "book", title: "Resources", lede: "Guides, forms and links."},
	{
		Kind:  library.FAQs,
		icon:  "question",
		title: "FAQs",
		lede:  "Members find these under Questions; public ones are on the site too.",
	},
	{
		Kind:  library.Blocks,
		icon:  "dashboard",
		title: "Content blocks",
		lede:  "Public ones make up the public site; the others are on members’ home page.",
	},
	{
		Kind:  library.Focus,
		icon:  "target",
		title: "Focus sets",
		lede:  "A theme with passages and notes, on every member’s home page between its dates.",
	},
}

// Routes adds the area's pages.
func Routes(r *page.Router) {
	for _, s := range sections {
		s.routes(r.Org(s.Read).Under("/"+s.Key), r.Org(s.Write).Under("/"+s.Key))
		s.platform = true
		if slices.Contains(library.PlatformKinds, s.Kind) {
			area := r.Platform().Under("/" + s.Key)
			s.routes(area, area)
			area.Post("/{id}/assign", s.assign, s.show)
		}
	}
	r.Org(access.TakeTraining).Post("/training/{id}/complete", func(c *page.Context) error {
		err := c.Library.Complete(c, c.Actor, c.Slug(), c.ID())
		return c.Finish(err, c.OrgPath("/training"), "Marked as done. Thank you!")
	}, nil)
}

func (s section) routes(readers, writers page.Area) {
	readers.Get("", s.list)
	readers.Get("/{id}", s.show)
	writers.Form("/new", s.edit, s.save)
	writers.Form("/{id}/edit", s.edit, s.save)
	writers.Form("/{id}/delete", s.confirmDelete, s.delete)
}

func (s section) home(c *page.Context) string {
	return ui.Either(s.platform, "/admin/"+s.Key, c.OrgPath("/"+s.Key))
}

func (s section) writable(c *page.Context) bool { return s.platform || c.Standing.Can(s.Write) }

func (s section) list(c *page.Context) (err error) {
	var items []library.Item
	if s.platform {
		items, err = c.Library.PlatformList(c, c.Actor, s.Kind)
	} else {
		items, err = c.Library.List(c, c.Actor, c.Slug(), s.Kind)
	}
	if err != nil {
		return err
	}
	return c.Render(listPage(s, s.home(c), s.writable(c), items))
}

func (s section) get(c *page.Context) (library.Assigned, error) {
	if s.platform {
		return c.Library.PlatformGet(c, c.Actor, s.Kind, c.ID())
	}
	item, err := c.Library.Get(c, c.Actor, c.Slug(), s.Kind, c.ID())
	return library.Assigned{Item: item}, err
}

func (s section) show(c *page.Context) error {
	item, err := s.get(c)
	if err != nil {
		return err
	}
	var aside templ.Component
	switch {
	case s.platform:
		plans, err := c.Console.Plans(c, c.Actor)
		if err != nil {
			return err
		}
		aside = assignments(s, item, plans)
	case s.Kind == library.Training && s.writable(c):
		trainees, err := c.Library.Progress(c, c.Actor, c.Slug(), c.ID())
		if err != nil {
			return err
		}
		aside = progress(trainees)
	}
	return c.Render(itemPage(s, s.home(c), s.writable(c) && item.From == "", item.Item, aside))
}

func (s section) edit(c *page.Context) (err error) {
	var item library.Assigned
	if c.OptionalID() != uuid.Nil {
		item, err = s.get(c)
		if err != nil {
			return err
		}
	}
	var groups []group.Group
	if s.HasVisibility && !s.platform {
		groups, err = c.Groups.Choices(c, c.Actor, c.Slug())
		if err != nil {
			return err
		}
	}
	return c.Render(editPage(s, s.home(c), item.Item, groups))
}

var lastWord = regexp.MustCompile(`^(.*?)[\s:|–-]*\s(\S+)$`)

// readLinks reads lines of an optional title and then an address.
func readLinks(text string) (links []library.Link) {
	for _, line := range ui.Lines(text) {
		if parts := lastWord.FindStringSubmatch(" " + strings.TrimSpace(line)); parts != nil {
			links = append(links, library.Link{Title: parts[1], URL: parts[2]})
		}
	}
	return links
}

func (s section) save(c *page.Context) (err error) {
	content := library.Content{
		Title:      c.Field("title"),
		Body:       c.Field("body"),
		Links:      readLinks(c.Field("links")),
		Passages:   ui.Lines(c.Field("passages")),
		Span:       ui.ReadSpan(c.Field),
		Shared:     c.Checked("shared"),
		Visibility: ui.ReadAudience(c.Field),
	}
	var item library.Item
	if s.platform {
		item, err = c.Library.PlatformSave(c, c.Actor, s.Kind, c.OptionalID(), content)
	} else {
		item, err = c.Library.Save(c, c.Actor, c.Slug(), s.Kind, c.OptionalID(), content)
	}
	return c.Finish(err, s.home(c)+"/"+item.ID.String(), "Saved.")
}

func (s section) confirmDelete(c *page.Context) error {
	item, err := s.get(c)
	if err != nil {
		return err
	}
	return c.Render(ui.Confirm(ui.Confirmation{
		Title:  "Delete “" + item.Title + "”?",
		Button: "Delete",
		Back:   s.home(c) + "/" + item.ID.String(),
		Consequence: "It goes for everyone who can see it, and cannot be brought back." + ui.Either(
			s.Kind == library.Training,
			" So does the record of who has done it.",
			"",
		),
	}))
}

func (s section) delete(c *page.Context) error {
	if s.platform {
		return c.Finish(c.Library.PlatformDelete(c, c.Actor, s.Kind, c.ID()), s.home(c), "Deleted.")
	}
	return c.Finish(c.Library.Delete(c, c.Actor, c.Slug(), s.Kind, c.ID()), s.home(c), "Deleted.")
}

// assign takes a target by its ID from a button, or an organization from the picker.
func (s section) assign(c *page.Context) error {
	target := input.ID(c.Field("target_ref"))
	if c.Field("target_ref") == "" {
		card, _ := c.Orgs.Public(c, c.PickOrg("target")) // one that is not found is refused below
		target = card.ID
	}
	err := c.Library.Assign(c, c.Actor, s.Kind, c.ID(), target, !c.Checked("remove"))
	return c.Finish(err, s.home(c)+"/"+c.ID().String(), "Saved.")
}
