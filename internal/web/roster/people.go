// Package roster is the leaders' pages about the people in an organization.
package roster

import (
	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/group"
	"muster/internal/core/module"
	"muster/internal/core/roster"
	"muster/internal/web/page"
	"muster/internal/web/paths"
	"muster/internal/web/ui"
)

// Routes adds the area's pages.
func Routes(r *page.Router) {
	r.Org(access.SeePeople).Get(paths.People, showPeople)
	r.Org(access.SeePeople).Get(paths.People+"/{id}", showPerson)
	r.Org(access.AssignRoles).Form(paths.People+"/{id}/roles", showRoles, setRoles)
	r.Org(access.ManagePeople).Form(paths.People+"/{id}/remove", confirmRemove, remove)
	editRoutes(r)
	termRoutes(r)
	fieldRoutes(r)
	exportRoutes(r)
}

func showPeople(c *page.Context) error {
	people, err := c.Roster.List(c, c.Actor, c.Slug(), c.List(), roster.Age(c.Query("age")))
	if err != nil {
		return err
	}
	lede := "The people of the groups that you steward"
	if c.Standing.Can(access.ViewPeople) {
		total, err := c.Roster.Count(c, c.Actor, c.Slug())
		if err != nil {
			return err
		}
		lede = ui.Count(total, "person", "people") + " on the roster" + ui.Either(c.Standing.Cleared(), "",
			". You see only the adults.")
	} else if c.Standing.Can(access.SeeLeaders) {
		lede = c.Standing.Org.Name + " shares only its leaders with you"
	}
	return c.Render(peoplePage(people, lede))
}

func showPerson(c *page.Context) error {
	person, err := c.Roster.Get(c, c.Actor, c.Slug(), c.ID())
	if err != nil {
		return err
	}
	about := personExtras{actions: c.ToDo.PersonActions(c.Standing, person.Person)}
	if c.Standing.Can(access.ReviewRequests) {
		about.request, err = c.Joining.RequestOfPerson(c, c.Actor, c.Slug(), c.ID())
		if err != nil {
			return err
		}
	}
	if c.Standing.Can(access.ViewPeople) {
		about.access, err = c.Roster.Access(c, c.Actor, c.Slug(), c.ID())
		if err != nil {
			return err
		}
	}
	if c.Standing.Can(access.SeeGroups) {
		about.groups, err = c.Groups.OfPerson(c, c.Actor, c.Slug(), c.ID())
		if err != nil {
			return err
		}
	}
	return c.Render(personPage(person, about))
}

// personExtras are the parts of a person's page that only some viewers get.
type personExtras struct {
	request uuid.UUID
	access  roster.Access
	groups  []group.Placement
	actions []module.Action
}

func showRoles(c *page.Context) error {
	person, err := c.Roster.Get(c, c.Actor, c.Slug(), c.ID())
	if err != nil {
		return err
	}
	roles, err := c.Roster.Roles(c, c.Actor, c.Slug())
	if err != nil {
		return err
	}
	return c.Render(rolesPage(person.Person, roles, c.PersonPath()))
}

func setRoles(c *page.Context) error {
	err := c.Roster.SetRoles(c, c.Actor, c.Slug(), c.ID(), c.IDs("role_ids"))
	return c.Finish(err, afterRoleChange(c), "Roles saved.")
}

func confirmRemove(c *page.Context) error {
	person, err := c.Roster.Get(c, c.Actor, c.Slug(), c.ID())
	if err != nil {
		return err
	}
	return c.Render(ui.Confirm(ui.Confirmation{
		Title: "End the membership of " + person.Name() + "?",
		Consequence: "They leave the roster and lose their roles, family links and access right away. " +
			"If they have an account they are told, and can ask to join again.",
		Button: "End membership",
		Back:   c.PersonPath(),
	}))
}

func remove(c *page.Context) error {
	next := c.OrgPath(paths.People)
	if c.ID() == c.Standing.PersonID {
		next = "/"
	}
	return c.Finish(c.Roster.End(c, c.Actor, c.Slug(), c.ID()), next, "The membership has ended.")
}
