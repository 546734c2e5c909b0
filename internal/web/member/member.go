// Package member is an organization's pages for anyone on its roster.
package member

import (
	"errors"
	"slices"

	"muster/internal/core/access"
	"muster/internal/core/org"
	"muster/internal/core/roster"
	"muster/internal/feature/calendar"
	"muster/internal/feature/library"
	"muster/internal/feature/safeguard"
	"muster/internal/infra/input"
	"muster/internal/web/page"
	"muster/internal/web/treasury"
	"muster/internal/web/trips"
	"muster/internal/web/ui"
)

// Routes adds the area's pages. Home is reached through the public site.
func Routes(r *page.Router) {
	members := r.Org(access.Belong).WithoutStudents()
	r.FamilyRights().WithoutStudents().Form("/leave", confirmLeave, leave)
	members.Get("/directory", showDirectory)
	members.Form("/directory/me", page.View(ownListing, listingPage), saveListing)
}

type home struct {
	org.Organization
	tasks     []ui.Task
	focus     []library.Item
	household []roster.Brief
	blocks    []library.Item
	coming    []calendar.Occurrence
}

// Home is the page at /{slug}/ for a member.
func Home(c *page.Context) (err error) {
	if c.Standing, err = c.Orgs.Standing(c, c.Actor, c.Slug(), access.Belong); err != nil {
		return err
	}
	o, orgErr := c.Orgs.Get(c, c.Actor, c.Slug())
	focus, focusErr := c.Library.List(c, c.Actor, c.Slug(), library.Focus)
	household, householdErr := c.Roster.Household(c, c.Actor, c.Slug())
	blocks, blocksErr := c.Library.List(c, c.Actor, c.Slug(), library.Blocks)
	agenda, agendaErr := c.Calendar.Agenda(c, c.Actor, c.Slug(), "", "")
	tasks, err := allTasks(c)
	if err := errors.Join(orgErr, focusErr, householdErr, blocksErr, agendaErr, err); err != nil {
		return err
	}
	today := c.Standing.Org.Today(c.Clock.Now())
	return c.Render(homePage(home{
		o, tasks, slices.DeleteFunc(focus, func(i library.Item) bool { return !i.Includes(today) }), household,
		slices.DeleteFunc(blocks, func(i library.Item) bool { return i.Public }), agenda.Items[:min(len(agenda.Items), 4)],
	}))
}

func allTasks(c *page.Context) (tasks []ui.Task, err error) {
	for _, more := range []func(*page.Context) ([]ui.Task, error){requestTasks, (*page.Context).LeaderTasks, familyTasks, (*page.Context).OwnTasks} {
		found, moreErr := more(c)
		tasks, err = append(tasks, found...), errors.Join(err, moreErr)
	}
	place := func(t ui.Task) int { return ui.Either(t.Overdue, 0, 1) }
	slices.SortStableFunc(tasks, func(a, b ui.Task) int { return place(a) - place(b) })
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

// familyTasks gathers what every organization of the account asks of them and their children.
func familyTasks(c *page.Context) (tasks []ui.Task, err error) {
	owed, err := c.Trips.ToDo(c, c.Actor)
	for _, m := range c.Actor.Memberships {
		if m.Status != access.Active {
			continue
		}
		where := ui.Either(len(c.Actor.Memberships) > 1, m.Name, "")
		for _, o := range owed {
			if o.Slug == m.Slug {
				tasks = append(tasks, trips.Task(m.Slug, o.Slot, o.Person, o.Trip, where))
			}
		}
		more, moreErr := assignments(c, m.Slug)
		for _, task := range more {
			task.Hint = ui.Dots(task.Hint, where)
			tasks = append(tasks, task)
		}
		err = errors.Join(err, moreErr)
	}
	return tasks, err
}

// assignments are one organization's waiting erasures, payments, questionnaires and training.
func assignments(c *page.Context, slug string) (tasks []ui.Task, err error) {
	actor := c.Actor.WithoutPlatform()
	standing, err := c.Orgs.Standing(c, actor, slug, access.Belong)
	if err != nil {
		return nil, err
	}
	place := standing.Org
	tasks, err = erasureTasks(c, actor, place)
	if err != nil {
		return nil, err
	}
	payments, err := treasury.Tasks(c, actor, place)
	if err != nil {
		return nil, err
	}
	tasks = append(tasks, payments...)
	asked, err := c.Questionnaires.Assignments(c, actor, place.Slug)
	for _, a := range asked {
		tasks = append(tasks, ui.Task{
			Label: "Answer “" + a.Title + "”", Hint: ui.Either(a.Person.Child, "For "+a.Person.Name, ""), Done: a.Answered,
			Href: place.Path("/questionnaires/" + a.ID.String() + "/" + a.Person.ID.String()),
		})
	}
	if err != nil || !standing.Can(access.TakeTraining) {
		return tasks, err
	}
	training, err := c.Library.List(c, actor, place.Slug, library.Training)
	for _, t := range training {
		tasks = append(tasks, ui.Task{Label: "Take the training “" + t.Title + "”", Href: place.Path("/training/" + t.ID.String()), Done: t.CompletedAt != nil})
	}
	return tasks, err
}

func erasureTasks(c *page.Context, actor access.Actor, place access.Place) ([]ui.Task, error) {
	waiting, err := c.Privacy.ErasuresToAnswer(c, actor, place.Slug)
	tasks := make([]ui.Task, len(waiting))
	for i, erasure := range waiting {
		tasks[i] = ui.Task{
			Label: "Answer a request to delete the record of " + erasure.Child.Name,
			Hint:  "Unless you object, it goes ahead on " + input.FormatDate(place.Today(erasure.GoesAheadAt)),
			Href:  place.Path(safeguard.ChildPath(erasure.Child.ID)),
		}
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
