// Package role is the pages for defining what each role allows.
package role

import (
	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/web/page"
	"muster/internal/web/paths"
)

const rolesPath = paths.Dashboard + "/roles"

// Routes adds the area's pages.
func Routes(r *page.Router) {
	roles := r.Org(access.ManageRoles).Under(rolesPath)
	roles.Get("", page.View(listRoles, roleListPage))
	roles.Form("/new", page.View(findRole, rolePage), saveRole)
	roles.Form("/{id}", page.View(findRole, rolePage), saveRole)
	roles.Form("/{id}/delete", page.View(findRole, deleteRolePage), func(c *page.Context) error {
		err := c.Roster.DeleteRole(c, c.Actor, c.Slug(), c.ID())
		return c.Finish(err, c.OrgPath(rolesPath), "The role was deleted.")
	})
}

func listRoles(c *page.Context) ([]access.Role, error) { return c.Roster.Roles(c, c.Actor, c.Slug()) }

func findRole(c *page.Context) (access.Role, error) {
	roles, err := listRoles(c)
	if err != nil || c.OptionalID() == uuid.Nil {
		return access.Role{}, err
	}
	role, err := access.FindRole(roles, c.ID())
	if err != nil {
		return access.Role{}, err
	}
	return role, c.Standing.RequireEditable(role)
}

func saveRole(c *page.Context) error {
	draft := access.RoleDraft{Name: c.Field("name")}
	for _, key := range c.R.PostForm["permissions"] {
		draft.Permissions = append(draft.Permissions, access.Permission(key))
	}
	_, err := c.Roster.SaveRole(c, c.Actor, c.Slug(), c.OptionalID(), draft)
	return c.Finish(err, c.OrgPath(rolesPath), "The role was saved. It applies right away.")
}
