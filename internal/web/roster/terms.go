package roster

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

func termRoutes(r *page.Router) {
	terms := r.Org(access.AssignRoles).Under(paths.People + "/{id}/terms")
	terms.Form("/new", page.WithPerson(showTerm), saveTerm)
	terms.Form("/{part}", page.WithPerson(showTerm), saveTerm)
	r.Org(access.ManageGroups).Form(paths.People+"/{id}/groups", page.WithPerson(showAddToGroup), addToGroup)
}

func showTerm(c *page.Context, p roster.Record) error {
	roles, err := c.Roster.Roles(c, c.Actor, c.Slug())
	if err != nil {
		return err
	}
	held, err := c.Roster.Access(c, c.Actor, c.Slug(), p.ID)
	if err != nil {
		return err
	}
	var term access.Term
	if c.Part() != uuid.Nil {
		term, err = roster.FindTerm(held.Terms, c.Part())
	}
	if err != nil {
		return err
	}
	return c.Render(termPage(p.Person, term, roles, c.PersonPath()))
}

func saveTerm(c *page.Context) (err error) {
	if c.Checked("delete") {
		err = c.Roster.DeleteTerm(c, c.Actor, c.Slug(), c.ID(), c.Part())
	} else {
		_, err = c.Roster.SaveTerm(c, c.Actor, c.Slug(), c.ID(), c.Part(), roster.TermDraft{
			RoleID: input.ID(c.Field("role_id")),
			Span:   ui.ReadSpan(c.Field),
		})
	}
	return c.Finish(err, afterRoleChange(c), "Roles saved.")
}

// afterRoleChange is the page to go to next. Someone who changed their own roles goes to Home, because they may no
// longer see the roster.
func afterRoleChange(c *page.Context) string {
	return ui.Either(c.ID() == c.Standing.PersonID, c.OrgPath("/"), c.PersonPath())
}

func showAddToGroup(c *page.Context, p roster.Record) error {
	groups, err := c.Groups.List(c, c.Actor, c.Slug())
	if err != nil {
		return err
	}
	return c.Render(addToGroupPage(p.Person, groups, c.Query("as") == "steward", c.PersonPath()))
}

func addToGroup(c *page.Context) error {
	err := c.Groups.Place(c, c.Actor, c.Slug(), group.Change{
		Group:   input.ID(c.Field("group_id")),
		Person:  c.ID(),
		Steward: c.Query("as") == "steward",
		In:      true,
	})
	return c.Finish(err, c.PersonPath(), "Saved.")
}
