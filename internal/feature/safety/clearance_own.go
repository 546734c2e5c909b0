package safety

import (
	"context"
	"slices"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/infra/db"
	"muster/internal/infra/fault"
	"muster/internal/infra/msg"
)

// UnmetClearances are the clearances that a leader needs and holds no valid record of. They limit what that leader can
// do about clearances.
type UnmetClearances []access.Clearance

// unmetBy lists the actor's gaps, and what else they lack of the clearances that apply in this organization,
// whether they need it here or on a roster below. The platform admin lacks none, so that someone can always help.
func unmetBy(ctx context.Context, tx *db.Tx, st access.Standing) (UnmetClearances, error) {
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

// UnmetClearances shows the clearances that the actor lacks, so that a page can leave out what they would be refused.
func (s *Service) UnmetClearances(ctx context.Context, a access.Actor, slug string) (UnmetClearances, error) {
	return access.Read(ctx, s.db, a, slug, access.RecordClearances,
		func(tx *db.Tx, st access.Standing) (UnmetClearances, error) {
			return unmetBy(ctx, tx, st)
		})
}

// CheckLoosen refuses to let someone delete or loosen a clearance that they themselves lack.
func (u UnmetClearances) CheckLoosen(t access.ClearanceType) error {
	if indexOfType(u, t.ID) < 0 {
		return nil
	}
	return fault.New(fault.Forbidden,
		"You need “{clearance_type}” and have no current one, so you cannot delete it or ask for less. "+
			"Ask a leader who has one, or the people who run this site.",
		msg.Text("clearance_type", t.Name))
}

// CheckRecord refuses to let someone whose own clearance has lapsed record those of others. Someone who never had one
// may, or no first one could ever be recorded.
func (u UnmetClearances) CheckRecord() error {
	for _, c := range u {
		if c.State == access.Lapsed {
			return fault.New(fault.Uncleared,
				"Your own clearance {problem}, so you cannot record or remove anyone's. "+
					"Ask another leader, or the people who run this site.",
				msg.List("problem", c.Problem()))
		}
	}
	return nil
}
