package portal

import (
	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/roster"
	"muster/internal/web/page"
	"muster/internal/web/ui"
)

const peoplePath = root + "/people"

func peopleRoutes(r *page.Router) {
	r.Org(access.ViewPeople).Get(peoplePath, showPeople)
	r.Org(access.ViewPeople).Get(peoplePath+"/{id}", showPerson)
	r.Org(access.AssignRoles).Form(peoplePath+"/{id}/roles", showRoles, setRoles)
	r.Org(access.ManagePeople).Form(peoplePath+"/{id}/remove", confirmRemove, remove)
	editRoutes(r)
}

func personPath(c *page.Context) string { return c.OrgPath(peoplePath + "/" + c.ID().String()) }

func showPeople(c *page.Context) error {
	people, err := c.Roster.List(c, c.Actor, c.Slug(), c.List(), roster.Age(c.Query("age")))
	if err != nil {
		return err
	}
	total, err := c.Roster.Count(c, c.Actor, c.Slug())
	if err != nil {
		return err
	}
	return c.Render(peoplePage(people, total))
}

func showPerson(c *page.Context) error {
	person, err := c.Roster.Get(c, c.Actor, c.Slug(), c.ID())
	if err != nil {
		return err
	}
	var request uuid.UUID
	if c.Standing.Can(access.ReviewRequests) {
		if request, err = c.Onboarding.RequestOfPerson(c, c.Actor, c.Slug(), c.ID()); err != nil {
			return err
		}
	}
	return c.Render(personPage(person, request))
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
	return c.Render(rolesPage(person.Person, roles, personPath(c)))
}

func setRoles(c *page.Context) error {
	next := personPath(c)
	if c.ID() == c.Standing.PersonID {
		next = c.OrgPath("/") // they may just have given up the right to see the roster
	}
	return c.Finish(c.Roster.SetRoles(c, c.Actor, c.Slug(), c.ID(), c.IDs("role_ids")), next, "Roles saved.")
}

func confirmRemove(c *page.Context) error {
	person, err := c.Roster.Get(c, c.Actor, c.Slug(), c.ID())
	if err != nil {
		return err
	}
	return c.Render(ui.Confirm(ui.Confirmation{
		Title:       "End the membership of " + person.Name() + "?",
		Consequence: "They leave the roster and lose their roles, family links and access straight away. If they have an account they are told, and can ask to join again.",
		Button:      "End membership", Back: personPath(c),
	}))
}

func remove(c *page.Context) error {
	next := c.OrgPath(peoplePath)
	if c.ID() == c.Standing.PersonID {
		next = "/"
	}
	return c.Finish(c.Roster.End(c, c.Actor, c.Slug(), c.ID()), next, "The membership has ended.")
}
