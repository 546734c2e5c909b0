package access

import (
	"context"
	"slices"

	"github.com/google/uuid"

	"muster/internal/core/access/accessdb"
	"muster/internal/infra/db"
	"muster/internal/infra/fault"
)

// Covers reports whether the actor holds everything that a role allows.
func (s Standing) Covers(r Role) bool {
	if s.Actor.PlatformAdmin || IsAdmin(s.Roles) {
		return true
	}
	return r.Key != AdminRole && !slices.ContainsFunc(r.Permissions, func(p Permission) bool { return !s.Can(p) })
}

// RequireCovers stops anyone giving or taking away more than they hold.
func (s Standing) RequireCovers(roles []Role) error {
	for _, r := range roles {
		if !s.Covers(r) {
			return fault.New(fault.Forbidden, "The %s role allows more than you can do yourself, so you cannot give it or take it away. Ask an admin.", r.Name)
		}
	}
	return nil
}

// Grant adds roles to a person, leaving alone those already held.
func Grant(ctx context.Context, tx *db.Tx, orgID, personID uuid.UUID, roles []Role) error {
	held, err := RolesOf(ctx, tx, orgID, personID)
	if err != nil {
		return err
	}
	for _, r := range Without(roles, held) {
		err := accessdb.New(tx).InsertGrant(ctx, accessdb.InsertGrantParams{
			OrgID: orgID, ID: db.NewID(), PersonID: personID, RoleID: r.ID, CreatedAt: tx.Now(),
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// Revoke takes roles away. It is the only way that anyone loses one, and so the
// one place that keeps an organization from losing its last admin.
func Revoke(ctx context.Context, tx *db.Tx, place Place, personID uuid.UUID, roles []Role) error {
	q := accessdb.New(tx)
	for _, r := range roles {
		if err := q.DeleteGrant(ctx, accessdb.DeleteGrantParams{OrgID: place.ID, PersonID: personID, RoleID: r.ID}); err != nil {
			return err
		}
		if r.Key != AdminRole {
			continue
		}
		admins, err := q.AccountsWithRole(ctx, accessdb.AccountsWithRoleParams{OrgID: place.ID, RoleID: r.ID})
		if err != nil {
			return err
		}
		if len(admins) == 0 {
			return fault.New(fault.Conflict, "That would leave %s without an admin. Give the %s role to someone else first.", place.Name, r.Name)
		}
	}
	return nil
}

// Without returns the roles that are not among others.
func Without(roles, others []Role) []Role {
	return slices.DeleteFunc(slices.Clone(roles), func(r Role) bool { return HasRole(others, r.ID) })
}

// Holders lists the accounts that hold a permission in an organization.
func Holders(ctx context.Context, tx *db.Tx, orgID uuid.UUID, p Permission) ([]uuid.UUID, error) {
	roles, err := ListRoles(ctx, tx, orgID)
	if err != nil {
		return nil, err
	}
	var accounts []uuid.UUID
	for _, r := range roles {
		if !r.Allows(p) {
			continue
		}
		holders, err := accessdb.New(tx).AccountsWithRole(ctx, accessdb.AccountsWithRoleParams{OrgID: orgID, RoleID: r.ID})
		if err != nil {
			return nil, err
		}
		for _, holder := range holders {
			if !slices.Contains(accounts, holder.UUID) {
				accounts = append(accounts, holder.UUID)
			}
		}
	}
	return accounts, nil
}
