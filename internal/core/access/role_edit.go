package access

import (
	"context"
	"slices"
	"strings"

	"github.com/google/uuid"

	"muster/internal/core/access/accessdb"
	"muster/internal/core/audit"
	"muster/internal/infra/db"
	"muster/internal/infra/fault"
	"muster/internal/infra/input"
	"muster/internal/infra/msg"
)

const (
	maxRoles = 100
	// customPosition lists an organization's own roles among the starter ones.
	customPosition = 60
)

// RoleDraft is a role as an admin writes it.
type RoleDraft struct {
	Name        string       `json:"name" doc:"Required."`
	Permissions []Permission `json:"permissions" doc:"Keys from GET /api/permissions. Ignored for the admin role."`
}

// FindRole picks one of roles by its ID.
func FindRole(roles []Role, id uuid.UUID) (Role, error) {
	at := slices.IndexFunc(roles, func(r Role) bool { return r.ID == id })
	if at < 0 {
		return Role{}, fault.New(fault.NotFound, "That role was not found. It may have been deleted.")
	}
	return roles[at], nil
}

// Permanent reports whether Muster itself gives out the role, so that it cannot be deleted.
func (r Role) Permanent() bool {
	return r.Key == AdminRole || r.Key == StewardRole || r.Key == MemberRole
}

// Wordings says what the role allows, in the order of the catalogue.
func (r Role) Wordings() []string {
	wordings := make([]string, len(r.Permissions))
	for i, p := range r.Permissions {
		wordings[i] = p.Wording()
	}
	return wordings
}

func (d RoleDraft) applyTo(role Role, all []Role) (Role, error) {
	var check input.Check
	role.Name, role.Permissions = check.Line("name", "the role's name", d.Name, input.MaxName), []Permission{}
	if slices.ContainsFunc(all, func(r Role) bool { return r.ID != role.ID && strings.EqualFold(r.Name, role.Name) }) {
		check.Fail("name", "There is already a role with that name.")
	}
	if slices.ContainsFunc(d.Permissions, func(p Permission) bool { return p.definition().Key == "" }) {
		check.Fail("permissions", "One of those permissions does not exist. Choose from the list.")
	}
	for _, known := range Catalogue {
		if role.Key != AdminRole && slices.Contains(d.Permissions, known.Key) {
			role.Permissions = append(role.Permissions, known.Key)
		}
	}
	return role, check.Err()
}

// SaveRole edits a role or, with a zero ID, adds one.
func SaveRole(ctx context.Context, tx *db.Tx, st Standing, id uuid.UUID, draft RoleDraft) (Role, error) {
	all, err := ListRoles(ctx, tx, st.Org.ID)
	before := Role{ID: db.NewID()}
	if err == nil && id != uuid.Nil {
		before, err = FindRole(all, id)
	} else if err == nil && len(all) >= maxRoles {
		err = fault.New(fault.Conflict, "An organization can have %d roles. Delete one first.", maxRoles)
	}
	if err != nil {
		return Role{}, err
	}
	role, err := draft.applyTo(before, all)
	if err := fault.Join(err, st.RequireCovers([]Role{before, role})); err != nil {
		return role, err
	}
	if role.Leads() && !before.Leads() {
		if err := refuseMinorHolders(ctx, tx, st.Org, role); err != nil {
			return role, err
		}
	}
	var keys strings.Builder
	for _, p := range role.Permissions {
		keys.WriteString(string(p) + " ")
	}
	if q := accessdb.New(tx); id == uuid.Nil {
		err = q.InsertRole(ctx, accessdb.InsertRoleParams{OrgID: st.Org.ID, ID: role.ID, Name: role.Name, Permissions: keys.String(), Position: customPosition})
	} else {
		err = q.UpdateRole(ctx, accessdb.UpdateRoleParams{OrgID: st.Org.ID, ID: role.ID, Name: role.Name, Permissions: keys.String()})
	}
	if err != nil {
		return role, err
	}
	return role, st.Record(ctx, tx, audit.Event{
		Action:  "role.saved",
		Summary: msg.New("{actor} saved the role {subject}"),
		Subject: audit.Party{ID: role.ID, Name: role.Name},
		Detail:  msg.Just(msg.Text("permissions", strings.Join(role.Wordings(), "; "))),
	})
}

// DeleteRole removes a role, and with it every grant of it.
func DeleteRole(ctx context.Context, tx *db.Tx, st Standing, id uuid.UUID) error {
	all, err := ListRoles(ctx, tx, st.Org.ID)
	role, findErr := FindRole(all, id)
	if err := fault.Join(err, findErr, st.RequireCovers([]Role{role})); err != nil {
		return err
	}
	if role.Permanent() {
		return fault.New(fault.Conflict, "Every organization needs the %s role. You can rename it.", role.Name)
	}
	if err := accessdb.New(tx).DeleteRole(ctx, accessdb.DeleteRoleParams{OrgID: st.Org.ID, ID: id}); err != nil {
		return err
	}
	return st.Record(ctx, tx, audit.Event{Action: "role.deleted", Summary: msg.New("{actor} deleted the role {subject}"), Subject: audit.Party{ID: id, Name: role.Name}})
}
