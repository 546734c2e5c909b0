// Package member is an organization's pages for anyone on its roster.
package member

import (
	"slices"

	"muster/internal/core/access"
	"muster/internal/core/module"
	"muster/internal/core/org"
	"muster/internal/core/roster"
	"muster/internal/feature/calendar"
	"muster/internal/feature/library"
	"muster/internal/web/page"
	"muster/internal/web/ui"
)

// Routes adds the area's pages. The website package routes Home, because the public site shares its address.
func Routes(r *page.Router) {
	members := r.Org(access.Belong).WithoutStudents()
	r.FamilyRights().WithoutStudents().Form("/leave", confirmLeave, leave)
	members.Get("/directory", showDirectory)
	members.Form("/directory/me", page.View(ownListing, listingPage), saveListing)
}

type home struct {
	org.Organization
	tasks     []module.Task
	focus     []library.Item
	household []roster.Brief
	blocks    []library.Item
	coming    []calendar.Occurrence
}

// Home is the page at /{slug}/ for a member.
func Home(c *page.Context) (err error) {
	c.Standing, err = c.Orgs.Standing(c, c.Actor, c.Slug(), access.Belong)
	if err != nil {
		return err
	}
	o, err := c.Orgs.Get(c, c.Actor, c.Slug())
	if err != nil {
		return err
	}
	focus, err := c.Library.List(c, c.Actor, c.Slug(), library.Focus)
	if err != nil {
		return err
	}
	household, err := c.Roster.Household(c, c.Actor, c.Slug())
	if err != nil {
		return err
	}
	blocks, err := c.Library.List(c, c.Actor, c.Slug(), library.Blocks)
	if err != nil {
		return err
	}
	listing, err := c.Calendar.List(c, c.Actor, c.Slug(), "", "")
	if err != nil {
		return err
	}
	tasks, err := c.ToDo.Home(c, c.Standing)
	if err != nil {
		return err
	}
	today := c.Standing.Org.Today(c.Clock.Now())
	return c.Render(homePage(home{
		Organization: o,
		tasks:        tasks,
		focus:        slices.DeleteFunc(focus, func(i library.Item) bool { return !i.Includes(today) }),
		household:    household,
		blocks:       slices.DeleteFunc(blocks, func(i library.Item) bool { return i.Public }),
		coming:       listing.Items[:min(len(listing.Items), 4)],
	}))
}

func confirmLeave(c *page.Context) error {
	return c.Render(ui.Confirm(ui.Confirmation{
		Title: "Leave " + c.Standing.Org.Name + "?",
		Consequence: "You will lose your roles, your links to your children here and your access right away. " +
			"You keep your account, and can ask to join again.",
		Button: "Leave",
		Back:   "/profile/organizations",
	}))
}

func leave(c *page.Context) error {
	err := c.Roster.End(c, c.Actor, c.Slug(), c.Standing.PersonID)
	return c.Finish(err, "/", "You have left "+c.Standing.Org.Name+".")
}

func showDirectory(c *page.Context) error {
	listings, err := c.Roster.Directory(c, c.Actor, c.Slug(), c.List())
	if err != nil {
		return err
	}
	return c.Render(directoryPage(listings))
}

func ownListing(c *page.Context) ([]string, error) { return c.Roster.OwnListing(c, c.Actor, c.Slug()) }

func saveListing(c *page.Context) error {
	fields := c.R.PostForm["fields"]
	err := c.Roster.SetListing(c, c.Actor, c.Slug(), fields)
	return c.Finish(err,
		c.OrgPath("/directory"),
		ui.Either(len(fields) > 0, "You are in the directory.", "You are not in the directory."))
}
