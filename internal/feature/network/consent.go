package network

import (
	"context"
	"slices"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/org"
	"muster/internal/feature/network/networkdb"
	"muster/internal/infra/db"
)

// The changes that a request can ask for.
const (
	toJoin  = "join"
	toLeave = "leave"
	toShare = "share"
)

// request is a change of place that is gathering consent.
//
// A side that has agreed names the account that backs it. The side below also names, while it is still awaited,
// whoever asked for the level in Shares. It names nobody in an invitation, which leaves the level open.
type request struct {
	networkdb.Affiliation
	// current is the organization's present parent, and what it shares now.
	current networkdb.SeatRow
}

func (r request) oldParent() uuid.UUID { return r.current.ParentID.UUID }

func (r request) change() string {
	switch r.ParentID.UUID {
	case uuid.Nil:
		return toLeave
	case r.oldParent():
		return toShare
	}
	return toJoin
}

func (r request) isInvitation() bool {
	return r.change() == toJoin && r.NeedsChild && !r.ChildBackerID.Valid
}

// offered is the level that the side below takes by agreeing without choosing one.
func (r request) offered() int32 {
	if r.isInvitation() {
		return int32(db.SharesCounts)
	}
	return r.Shares
}

// letsChoose reports whether an organization picks the level in agreeing.
func (r request) letsChoose(orgID uuid.UUID) bool {
	return orgID == r.OrgID && r.NeedsChild && r.change() != toLeave
}

// choose sets the level for the side below. Every side that agreed to less is asked again. A parent that created the
// organization is also asked again about sharing less.
func (r *request) choose(level int32, by uuid.UUID) {
	if !r.isInvitation() {
		for _, side := range r.sides() {
			if level > r.Shares || (level < r.Shares && side.org == r.oldParent()) {
				*side.needed = true
			}
		}
	}
	if r.NeedsChild {
		r.ChildBackerID = db.Nullable(by)
	}
	r.Shares = level
}

// side is one organization whose consent a request takes.
type side struct {
	org    uuid.UUID
	needed *bool
	backer *uuid.NullUUID
}

// sides are the organization itself, its parent if that created it, and the parent that it would join.
func (r *request) sides() []side {
	all := []side{{org: r.OrgID, needed: &r.NeedsChild, backer: &r.ChildBackerID}}
	if r.current.MadeByParent {
		all = append(all, side{org: r.oldParent(), needed: &r.NeedsOld, backer: &r.OldBackerID})
	}
	if r.change() == toJoin {
		all = append(all, side{org: r.ParentID.UUID, needed: &r.NeedsNew, backer: &r.NewBackerID})
	}
	return all
}

func (r request) awaited() (orgs []uuid.UUID) {
	for _, side := range r.sides() {
		if *side.needed {
			orgs = append(orgs, side.org)
		}
	}
	return orgs
}

// advance adds the consent of each side that the actor can speak for, and then
// either makes the change or asks the sides that remain. The request must have been rechecked in this transaction.
func (s *Service) advance(ctx context.Context, tx *db.Tx, st access.Standing, r request) (Outcome, error) {
	if err := r.checkNotEscaping(ctx, tx, st.Actor.AccountID); err != nil {
		return Outcome{}, err
	}
	for _, side := range r.sides() {
		if !*side.needed {
			continue
		}
		speaks, err := r.couldAgree(ctx, tx, st.Actor.AccountID, side.org)
		if err != nil {
			return Outcome{}, err
		}
		if speaks {
			*side.needed = false
			*side.backer = db.Nullable(st.Actor.AccountID)
		}
	}
	awaited := r.awaited()
	if len(awaited) == 0 {
		return Outcome{ID: r.ID, Status: done}, s.complete(ctx, tx, st, r)
	}
	if err := networkdb.New(tx).Save(ctx, networkdb.SaveParams(r.Affiliation)); err != nil {
		return Outcome{}, err
	}
	return Outcome{ID: r.ID, Status: pending}, s.announce(ctx, tx, st, r, requested, awaited)
}

// complete makes the change, and ends every other request about the organization.
func (s *Service) complete(ctx context.Context, tx *db.Tx, st access.Standing, r request) error {
	q := networkdb.New(tx)
	// An organization that its parent created still needs its parent's consent after a move within the same network.
	kin, err := q.CountCommonAncestors(ctx, networkdb.CountCommonAncestorsParams{
		One:   r.oldParent(),
		Other: r.ParentID.UUID,
	})
	if err != nil {
		return err
	}
	if r.change() == toLeave {
		r.Shares = int32(db.SharesCounts)
	}
	err = org.Attach(ctx, tx, r.OrgID, r.ParentID.UUID, db.Sharing(r.Shares), r.current.MadeByParent && kin > 0)
	if err != nil {
		return err
	}
	if err := q.DeleteOfChild(ctx, r.OrgID); err != nil {
		return err
	}
	return s.announce(ctx, tx, st, r, completed, []uuid.UUID{r.oldParent(), r.ParentID.UUID})
}

func (s *Service) drop(ctx context.Context, tx *db.Tx, st access.Standing, r request) error {
	if err := networkdb.New(tx).Delete(ctx, networkdb.DeleteParams{OrgID: r.OrgID, ID: r.ID}); err != nil {
		return err
	}
	return s.announce(ctx, tx, st, r, declined, slices.Concat(r.awaited(), []uuid.UUID{r.ParentID.UUID}))
}
