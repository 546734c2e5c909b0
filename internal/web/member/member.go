// Package member is an organization's pages for anyone on its roster.
package member

import (
	"errors"
	"slices"

	"muster/internal/core/access"
	"muster/internal/core/org"
	"muster/internal/core/roster"
	"muster/internal/feature/library"
	"muster/internal/web/page"
	"muster/internal/web/ui"
)

// Routes adds the area's pages. Home is reached through the public site.
func Routes(r *page.Router) {
	members := r.Org(access.Belong)
	members.Form("/leave", confirmLeave, leave)
	members.Get("/directory", showDirectory)
	members.Form("/directory/me", page.View(ownListing, listingPage), saveListing)
}

type home struct {
	org.Organization
	tasks     []ui.Task
	focus     []library.Item
	household []roster.Brief
}

// Home is the page at /{slug}/ for a member.
func Home(c *page.Context) (err error) {
	if c.Standing, err = c.Orgs.Standing(c, c.Actor, c.Slug(), access.Belong); err != nil {
		return err
	}
	o, orgErr := c.Orgs.Get(c, c.Actor, c.Slug())
	focus, focusErr := c.Library.List(c, c.Actor, c.Slug(), library.Focus)
	household, householdErr := c.Roster.Household(c, c.Actor, c.Slug())
	tasks, err := allTasks(c)
	if err := errors.Join(orgErr, focusErr, householdErr, err); err != nil {
		return err
	}
	today := c.Standing.Org.Today(c.Clock.Now())
	return c.Render(homePage(home{o, tasks, slices.DeleteFunc(focus, func(i library.Item) bool { return !i.Includes(today) }), household}))
}

func allTasks(c *page.Context) (tasks []ui.Task, err error) {
	for _, more := range []func(*page.Context) ([]ui.Task, error){requestTasks, (*page.Context).LeaderTasks, Tasks, (*page.Context).OwnTasks} {
		found, moreErr := more(c)
		tasks, err = append(tasks, found...), errors.Join(err, moreErr)
	}
	return slices.DeleteFunc(tasks, func(t ui.Task) bool { return t.Done }), err
}

func requestTasks(c *page.Context) ([]ui.Task, error) {
	if c.Standing.LacksSecondFactor() {
		return []ui.Task{{Label: "Set up two-step sign-in", Hint: "Admins here need it to open the leaders’ pages.", Href: "/profile/security"}}, nil
	}
	if !c.Standing.Can(access.ReviewRequests) {
		return nil, nil
	}
	waiting, err := c.Onboarding.QueueLength(c, c.Actor, c.Slug())
	return []ui.Task{{Label: "Review " + ui.Count(waiting, "request", "requests") + " to join", Href: c.OrgPath("/admin-portal/requests"), Done: waiting == 0}}, err
}

// Tasks are what the organization in c.Standing asks of the viewer and their children.
func Tasks(c *page.Context) (tasks []ui.Task, err error) {
	place := c.Standing.Org
	asked, err := c.Questionnaires.Assignments(c, c.Actor, place.Slug)
	for _, a := range asked {
		tasks = append(tasks, ui.Task{
			Label: "Answer “" + a.Title + "”", Hint: ui.Either(a.Person.Child, "For "+a.Person.Name, ""), Done: a.Answered,
			Href: place.Path("/questionnaires/" + a.ID.String() + "/" + a.Person.ID.String()),
		})
	}
	if err != nil || !c.Standing.Can(access.TakeTraining) {
		return tasks, err
	}
	training, err := c.Library.List(c, c.Actor, place.Slug, library.Training)
	for _, t := range training {
		tasks = append(tasks, ui.Task{Label: "Take the training “" + t.Title + "”", Href: place.Path("/training/" + t.ID.String()), Done: t.CompletedAt != nil})
	}
	return tasks, err
}

func confirmLeave(c *page.Context) error {
	return c.Render(ui.Confirm(ui.Confirmation{
		Title:       "Leave " + c.Standing.Org.Name + "?",
		Consequence: "You will lose your roles, your links to your children here and your access straight away. You keep your account, and can ask to join again.",
		Button:      "Leave", Back: "/profile/organizations",
	}))
}

func leave(c *page.Context) error {
	return c.Finish(c.Roster.End(c, c.Actor, c.Slug(), c.Standing.PersonID), "/", "You have left "+c.Standing.Org.Name+".")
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
	return c.Finish(c.Roster.SetListing(c, c.Actor, c.Slug(), fields), c.OrgPath("/directory"), ui.Either(len(fields) > 0, "You are in the directory.", "You are not in the directory."))
}
