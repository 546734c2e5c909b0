package access

import (
	"context"

	"github.com/google/uuid"

	"muster/internal/core/access/accessdb"
	"muster/internal/infra/clock"
	"muster/internal/infra/db"
	"muster/internal/infra/fault"
	"muster/internal/infra/msg"
)

// ErrMinorLeader refuses a change after which someone under 18 would hold a role that leads.
func ErrMinorLeader(name string, role Role) error {
	return fault.New(fault.Conflict,
		"{name} is under 18, so cannot hold the {role} role, which has authority over other people.",
		msg.Text("name", name),
		msg.Text("role", role.Name))
}

// leadsInChildhood reports whether a term gives authority, today or later, to someone who is then a child.
func (t Term) leadsInChildhood(birthdate string, saidToBeChild bool, today string) bool {
	return t.Role.Leads() && t.lastDay() >= today && clock.IsChild(birthdate, saidToBeChild, max(today, t.StartsOn))
}

// RefuseMinorLeader checks the terms of someone who is, or is about to be, a child. The birth date may be empty.
func RefuseMinorLeader(ctx context.Context, tx *db.Tx, place Place, personID uuid.UUID, name, birthdate string) error {
	terms, err := TermsOf(ctx, tx, place, personID)
	if err != nil {
		return err
	}
	for _, term := range terms {
		if term.leadsInChildhood(birthdate, true, place.Today(tx.Now())) {
			return ErrMinorLeader(name, term.Role)
		}
	}
	return nil
}

// refuseMinorHolders stops a role that a child holds from being given authority.
func refuseMinorHolders(ctx context.Context, tx *db.Tx, place Place, role Role) error {
	holders, err := accessdb.New(tx).AgesOfHolders(ctx, accessdb.AgesOfHoldersParams{OrgID: place.ID, RoleID: role.ID})
	if err != nil {
		return err
	}
	today := place.Today(tx.Now())
	for _, h := range holders {
		if (h.EndsOn == "" || h.EndsOn >= today) && clock.IsChild(h.Birthdate, h.Child, today) {
			return ErrMinorLeader(h.FirstName, role)
		}
	}
	return nil
}
