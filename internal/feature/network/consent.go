package network

import (
	"context"
	"errors"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/org"
	"muster/internal/feature/network/networkdb"
	"muster/internal/infra/db"
)

// request is a change of place that is gathering consent.
type request networkdb.Affiliation

func (r request) change(old uuid.UUID) string {
	switch r.ParentID.UUID {
	case uuid.Nil:
		return "leave"
	case old:
		return "share"
	}
	return "join"
}

type side struct {
	org    uuid.UUID
	needed *bool
}

func (r *request) sides(old uuid.UUID) []side {
	return []side{{r.OrgID, &r.NeedsChild}, {old, &r.NeedsOld}, {r.ParentID.UUID, &r.NeedsNew}}
}

func (r request) awaited(old uuid.UUID) (orgs []uuid.UUID) {
	for _, s := range r.sides(old) {
		if *s.needed {
			orgs = append(orgs, s.org)
		}
	}
	return orgs
}

// advance adds the consent of each side that the actor can speak for, and then
// either makes the change or asks the sides that remain.
func (s *Service) advance(ctx context.Context, tx *db.Tx, st access.Standing, r request) (Outcome, error) {
	q := networkdb.New(tx)
	seat, err := q.Seat(ctx, r.OrgID)
	if err != nil {
		return Outcome{}, err
	}
	old := seat.ParentID.UUID
	for _, side := range r.sides(old) {
		if side.org == uuid.Nil {
			continue
		}
		speaks, err := access.Acts(ctx, tx, st.Actor, side.org, access.ManageNetwork)
		if err != nil {
			return Outcome{}, err
		}
		*side.needed = *side.needed && !speaks
	}
	if awaited := r.awaited(old); len(awaited) > 0 {
		return Outcome{r.ID, "pending"}, errors.Join(q.Save(ctx, networkdb.SaveParams(r)), s.announce(ctx, tx, st, r, old, requested, awaited))
	}
	// Being moved within its network does not free what a parent created.
	kin, err := q.CountCommonAncestors(ctx, networkdb.CountCommonAncestorsParams{One: old, Other: r.ParentID.UUID})
	if r.change(old) == "leave" {
		r.Shares = int32(db.SharesCounts)
	}
	if err == nil {
		err = org.Attach(ctx, tx, r.OrgID, r.ParentID.UUID, db.Sharing(r.Shares), seat.MadeByParent && kin > 0)
	}
	if err != nil {
		return Outcome{}, err
	}
	return Outcome{r.ID, "done"}, errors.Join(q.DeleteOfChild(ctx, r.OrgID), s.announce(ctx, tx, st, r, old, completed, []uuid.UUID{old, r.ParentID.UUID}))
}

func (s *Service) drop(ctx context.Context, tx *db.Tx, st access.Standing, r request) error {
	q := networkdb.New(tx)
	seat, err := q.Seat(ctx, r.OrgID)
	return errors.Join(err, q.Delete(ctx, networkdb.DeleteParams{OrgID: r.OrgID, ID: r.ID}),
		s.announce(ctx, tx, st, r, seat.ParentID.UUID, declined, append(r.awaited(seat.ParentID.UUID), r.ParentID.UUID)))
}
