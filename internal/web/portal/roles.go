package portal

import (
	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/group"
	"muster/internal/core/roster"
	"muster/internal/infra/fault"
	"muster/internal/infra/input"
	"muster/internal/web/page"
	"muster/internal/web/ui"
)

const rolesPath = root + "/roles"

func roleRoutes(r *page.Router) {
	roles := r.Org(access.ManageRoles).Under(rolesPath)
	roles.Get("", page.View(listRoles, roleListPage))
	roles.Form("/new", page.View(findRole, rolePage), saveRole)
	roles.Form("/{id}", page.View(findRole, rolePage), saveRole)
	roles.Form("/{id}/delete", page.View(findRole, deleteRolePage), func(c *page.Context) error {
		return c.Finish(c.Roster.DeleteRole(c, c.Actor, c.Slug(), c.ID()), c.OrgPath(rolesPath), "The role was deleted.")
	})

	terms := r.Org(access.AssignRoles).Under(peoplePath + "/{id}/terms")
	terms.Form("/new", withPerson(showTerm), saveTerm)
	terms.Form("/{part}", withPerson(showTerm), saveTerm)
	r.Org(access.ManageGroups).Form(peoplePath+"/{id}/groups", withPerson(showPlacing), place)
}

func listRoles(c *page.Context) ([]access.Role, error) { return c.Roster.Roles(c, c.Actor, c.Slug()) }

func findRole(c *page.Context) (access.Role, error) {
	roles, err := listRoles(c)
	if err != nil || c.OptionalID() == uuid.Nil {
		return access.Role{}, err
	}
	role, err := access.FindRole(roles, c.ID())
	return role, fault.Join(err, c.Standing.RequireEditable(role))
}

func saveRole(c *page.Context) error {
	draft := access.RoleDraft{Name: c.Field("name")}
	for _, key := range c.R.PostForm["permissions"] {
		draft.Permissions = append(draft.Permissions, access.Permission(key))
	}
	_, err := c.Roster.SaveRole(c, c.Actor, c.Slug(), c.OptionalID(), draft)
	return c.Finish(err, c.OrgPath(rolesPath), "The role was saved. It applies straight away.")
}

func showTerm(c *page.Context, p roster.Record) error {
	roles, rolesErr := listRoles(c)
	held, err := c.Roster.Access(c, c.Actor, c.Slug(), p.ID)
	var term access.Term
	if err == nil && c.Part() != uuid.Nil {
		term, err = roster.FindTerm(held.Terms, c.Part())
	}
	if err := fault.Join(rolesErr, err); err != nil {
		return err
	}
	return c.Render(termPage(p.Person, term, roles, personPath(c)))
}

func saveTerm(c *page.Context) (err error) {
	if c.Checked("delete") {
		err = c.Roster.DeleteTerm(c, c.Actor, c.Slug(), c.ID(), c.Part())
	} else {
		_, err = c.Roster.SaveTerm(c, c.Actor, c.Slug(), c.ID(), c.Part(), roster.TermDraft{RoleID: input.ID(c.Field("role_id")), Span: ui.ReadSpan(c.Field)})
	}
	return c.Finish(err, afterRoleChange(c), "Roles saved.")
}

// afterRoleChange allows for someone who has just given up the right to see the roster.
func afterRoleChange(c *page.Context) string {
	return ui.Either(c.ID() == c.Standing.PersonID, c.OrgPath("/"), personPath(c))
}

func showPlacing(c *page.Context, p roster.Record) error {
	groups, err := c.Groups.List(c, c.Actor, c.Slug())
	if err != nil {
		return err
	}
	return c.Render(placingPage(p.Person, groups, c.Query("as") == "steward", personPath(c)))
}

func place(c *page.Context) error {
	err := c.Groups.Place(c, c.Actor, c.Slug(), group.Change{Group: input.ID(c.Field("group_id")), Person: c.ID(), Steward: c.Query("as") == "steward", In: true})
	return c.Finish(err, personPath(c), "Saved.")
}
