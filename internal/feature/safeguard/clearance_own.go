package safeguard

import (
	"context"
	"slices"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/infra/db"
	"muster/internal/infra/fault"
)

// Unmet are the clearances that a leader needs and holds no valid record of. They limit what that leader can do
// about clearances.
type Unmet []access.Clearance

// unmetBy lists the actor's gaps, and what else they lack of the clearances that apply in this organization,
// whether they need it here or on a roster below. The platform admin lacks none, so that someone can always help.
func unmetBy(ctx context.Context, tx *db.Tx, st access.Standing) (Unmet, error) {
	if st.Actor.PlatformAdmin {
		return nil, nil
	}
	here, err := st.Clearances(ctx, tx)
	if err != nil {
		return nil, err
	}
	below, err := st.StandingsBelow(ctx, tx)
	if err != nil {
		return nil, err
	}
	all := slices.Concat(st.Gaps, here)
	for _, there := range below {
		var theirs []access.Clearance
		err := tx.Within(ctx, db.Scope{Org: there.Org.ID}, func() (err error) {
			theirs, err = there.Clearances(ctx, tx)
			return err
		})
		if err != nil {
			return nil, err
		}
		for _, c := range theirs {
			if indexOfType(here, c.Type.ID) >= 0 {
				all = append(all, c)
			}
		}
	}
	return slices.DeleteFunc(all, func(c access.Clearance) bool { return !c.Needed || c.State == access.Valid }), nil
}

func indexOfType(all []access.Clearance, typeID uuid.UUID) int {
	return slices.IndexFunc(all, func(c access.Clearance) bool { return c.Type.ID == typeID })
}

// Unmet shows the actor's own, so that a page can leave out what they would be refused.
func (s *Service) Unmet(ctx context.Context, a access.Actor, slug string) (Unmet, error) {
	return access.Read(ctx, s.db, a, slug, access.RecordClearances, func(tx *db.Tx, st access.Standing) (Unmet, error) {
		return unmetBy(ctx, tx, st)
	})
}

// CheckLift refuses to let someone delete or loosen a clearance that they themselves lack.
func (u Unmet) CheckLift(t access.ClearanceType) error {
	if indexOfType(u, t.ID) < 0 {
		return nil
	}
	return fault.New(fault.Forbidden,
		"You need “%s” and have no current one, so you cannot delete it or ask for less. "+
			"Ask a leader who has one, or the people who run this site.", t.Name)
}

// CheckRecord refuses to let someone whose own has lapsed vouch for others. Someone who never had one may,
// or no first one could ever be recorded.
func (u Unmet) CheckRecord() error {
	for _, c := range u {
		if c.State == access.Lapsed {
			return fault.New(fault.Uncleared, "Your own clearance %s, so you cannot record or remove anyone's. "+
				"Ask another leader, or the people who run this site.", c.Problem())
		}
	}
	return nil
}
