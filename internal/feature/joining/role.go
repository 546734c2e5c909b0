package joining

import (
	"context"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/feature/form"
	"muster/internal/infra/db"
)

// UsualRole is the role that an applicant gets unless a leader chooses another. The form offers it first, and an
// approval that names no role gives it, alone or in bulk.
func (r JoinRequest) UsualRole(roles []access.Role) access.Role {
	return access.FamilyRole(roles, r.RoleIntent == AsParent || len(r.Children) > 0)
}

// rolesToGive are those that the leader chose, or else the usual one.
func (r stored) rolesToGive(
	ctx context.Context,
	tx *db.Tx,
	by access.Standing,
	chosen []uuid.UUID,
) ([]access.Role, error) {
	if len(chosen) > 0 {
		return PickGivableRoles(ctx, tx, by, chosen)
	}
	roles, err := access.ListRoles(ctx, tx, by.Org.ID)
	if err != nil {
		return nil, err
	}
	request := JoinRequest{RoleIntent: r.RoleIntent, Children: form.SplitChoices(r.Children)}
	usual := []access.Role{request.UsualRole(roles)}
	return usual, by.RequireCovers(usual)
}
