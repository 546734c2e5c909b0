package access

import (
	"context"

	"github.com/google/uuid"

	"muster/internal/core/access/accessdb"
	"muster/internal/infra/clock"
	"muster/internal/infra/db"
	"muster/internal/infra/fault"
)

// ErrMinorLeader refuses a change after which someone under 18 would hold a role that leads.
func ErrMinorLeader(name string, role Role) error {
	return fault.New(fault.Conflict, "%s is under 18, so cannot hold the %s role, which has authority over other people.", name, role.Name)
}

// refuseMinor allows a leading term only if it starts, or has ended, outside childhood.
func refuseMinor(ctx context.Context, tx *db.Tx, place Place, personID uuid.UUID, t Term) error {
	today := place.Today(tx.Now())
	if !t.Role.Leads() || (t.EndsOn != "" && t.EndsOn < today) {
		return nil
	}
	p, err := accessdb.New(tx).AgeOfPerson(ctx, accessdb.AgeOfPersonParams{OrgID: place.ID, ID: personID})
	if err == nil && clock.IsChild(p.Birthdate, p.Child, max(today, t.StartsOn)) {
		return ErrMinorLeader(p.FirstName, t.Role)
	}
	return err
}

// RefuseMinorLeader checks a person's terms after their age has changed.
func RefuseMinorLeader(ctx context.Context, tx *db.Tx, place Place, personID uuid.UUID) error {
	terms, err := TermsOf(ctx, tx, place, personID)
	for i := 0; err == nil && i < len(terms); i++ {
		err = refuseMinor(ctx, tx, place, personID, terms[i])
	}
	return err
}

// refuseMinorHolders stops a role that a child holds from being given authority.
func refuseMinorHolders(ctx context.Context, tx *db.Tx, place Place, role Role) error {
	holders, err := accessdb.New(tx).AgesOfHolders(ctx, accessdb.AgesOfHoldersParams{OrgID: place.ID, RoleID: role.ID})
	today := place.Today(tx.Now())
	for _, h := range holders {
		if (h.EndsOn == "" || h.EndsOn >= today) && clock.IsChild(h.Birthdate, h.Child, today) {
			return ErrMinorLeader(h.FirstName, role)
		}
	}
	return err
}
