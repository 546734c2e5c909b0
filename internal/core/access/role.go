package access

import (
	"context"
	"slices"
	"strings"

	"github.com/google/uuid"

	"muster/internal/core/access/accessdb"
	"muster/internal/infra/db"
	"muster/internal/infra/fault"
)

// Keys of the starter roles that every organization has.
const (
	AdminRole  = "admin"
	MemberRole = "member"
)

// Role is a named set of permissions in one organization.
type Role struct {
	ID          uuid.UUID    `json:"id"`
	Key         string       `json:"key" doc:"The starter role that this began as. admin holds every permission."`
	Name        string       `json:"name"`
	Permissions []Permission `json:"permissions" nullable:"false"`
}

// Allows reports whether the role includes a permission.
func (r Role) Allows(p Permission) bool {
	return r.Key == AdminRole || slices.ContainsFunc(r.Permissions, func(held Permission) bool { return held == p || implies[held] == p })
}

// RoleNames lists roles for a sentence.
func RoleNames(roles []Role) string {
	names := make([]string, len(roles))
	for i, r := range roles {
		names[i] = r.Name
	}
	return strings.Join(names, ", ")
}

// HasRole reports whether roles include the one with this ID.
func HasRole(roles []Role, id uuid.UUID) bool {
	return slices.ContainsFunc(roles, func(r Role) bool { return r.ID == id })
}

// IsAdmin reports whether roles include the admin role.
func IsAdmin(roles []Role) bool {
	return slices.ContainsFunc(roles, func(r Role) bool { return r.Key == AdminRole })
}

// ListRoles returns an organization's roles, the most powerful first.
func ListRoles(ctx context.Context, tx *db.Tx, orgID uuid.UUID) ([]Role, error) {
	return toRoles(accessdb.New(tx).ListRoles(ctx, orgID))
}

// RolesOf returns the roles that a person holds.
func RolesOf(ctx context.Context, tx *db.Tx, orgID, personID uuid.UUID) ([]Role, error) {
	return toRoles(accessdb.New(tx).RolesOfPerson(ctx, accessdb.RolesOfPersonParams{OrgID: orgID, PersonID: personID}))
}

// StarterRole finds a role by its key.
func StarterRole(ctx context.Context, tx *db.Tx, orgID uuid.UUID, key string) ([]Role, error) {
	roles, err := ListRoles(ctx, tx, orgID)
	return slices.DeleteFunc(roles, func(r Role) bool { return r.Key != key }), err
}

// PickRoles finds the roles with the given IDs. Picking none means Member.
func PickRoles(ctx context.Context, tx *db.Tx, orgID uuid.UUID, ids []uuid.UUID) ([]Role, error) {
	if len(ids) == 0 {
		return StarterRole(ctx, tx, orgID, MemberRole)
	}
	roles, err := ListRoles(ctx, tx, orgID)
	if err != nil {
		return nil, err
	}
	if slices.ContainsFunc(ids, func(id uuid.UUID) bool { return !HasRole(roles, id) }) {
		return nil, fault.OnField(fault.Invalid, "role_ids", "One of those roles does not exist here. Choose from the list.")
	}
	return slices.DeleteFunc(roles, func(r Role) bool { return !slices.Contains(ids, r.ID) }), nil
}

// CreateStarterRoles gives a new organization the roles of its kind.
func CreateStarterRoles(ctx context.Context, tx *db.Tx, orgID uuid.UUID, kind string) error {
	q := accessdb.New(tx)
	starters, err := q.StarterRoles(ctx, kind)
	if err != nil {
		return err
	}
	for _, r := range starters {
		err := q.InsertRole(ctx, accessdb.InsertRoleParams{
			OrgID: orgID, ID: db.NewID(), Key: r.Key, Name: r.Name, Permissions: r.Permissions, Position: r.Position,
		})
		if err != nil {
			return err
		}
	}
	return nil
}

func toRoles(rows []accessdb.Role, err error) ([]Role, error) {
	roles := make([]Role, len(rows))
	for i, r := range rows {
		roles[i] = Role{ID: r.ID, Key: r.Key, Name: r.Name, Permissions: []Permission{}}
		for key := range strings.FieldsSeq(r.Permissions) {
			roles[i].Permissions = append(roles[i].Permissions, Permission(key))
		}
	}
	return roles, err
}

// RoleIDs lists the roles' IDs.
func RoleIDs(roles []Role) []uuid.UUID {
	ids := make([]uuid.UUID, len(roles))
	for i, r := range roles {
		ids[i] = r.ID
	}
	return ids
}
