package network

import (
	"context"
	"slices"
	"time"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/org"
	"muster/internal/feature/network/networkdb"
	"muster/internal/infra/db"
	"muster/internal/infra/fault"
	"muster/internal/infra/msg"
	"muster/internal/infra/throttle"
)

// proposals are limited because each one emails another organization's admins.
var proposals = throttle.Rule{
	Name:   "affiliation",
	Limit:  200,
	Window: 24 * time.Hour,
	What:   "requests to other organizations from you",
}

// Move asks for a place in the tree.
type Move struct {
	Parent *string `json:"parent" required:"true" nullable:"true" doc:"A slug, or null to leave. The present parent changes only what is shared."`
	Shares Shares  `json:"shares" doc:"counts, leaders or everything. As now unless given; counts for a first affiliation."`
}

// Outcome says whether a change was made, or who must still agree.
type Outcome struct {
	ID     uuid.UUID `json:"id"`
	Status string    `json:"status" enum:"done,pending"`
}

// The statuses of an Outcome.
const (
	done    = "done"
	pending = "pending"
)

// Done reports whether the change was made.
func (o Outcome) Done() bool { return o.Status == done }

// change runs a use case for someone who decides the organization's affiliations.
func (s *Service) change(
	ctx context.Context, a access.Actor, slug string, fn func(*db.Tx, access.Standing) (Outcome, error),
) (Outcome, error) {
	return access.AcrossFrom(ctx, s.db, a, slug, ManageNetwork, true, fn)
}

// Move puts the organization under a parent, takes it out, or changes what it
// shares. It happens at once if the actor can speak for every side whose consent it needs.
func (s *Service) Move(ctx context.Context, a access.Actor, slug string, m Move) (Outcome, error) {
	return s.change(ctx, a, slug, func(tx *db.Tx, st access.Standing) (Outcome, error) {
		if m.Parent == nil {
			return s.move(ctx, tx, st, uuid.Nil, m.Shares)
		}
		parent, err := access.FindPlace(ctx, tx, "parent", *m.Parent)
		if err != nil {
			return Outcome{}, err
		}
		return s.move(ctx, tx, st, parent.ID, m.Shares)
	})
}

func (s *Service) move(
	ctx context.Context, tx *db.Tx, st access.Standing, parent uuid.UUID, shares Shares,
) (Outcome, error) {
	r, err := openRequest(ctx, tx, st.Org.ID, parent)
	if err != nil {
		return Outcome{}, err
	}
	level, err := shares.level(r.current.Shares)
	if err != nil {
		return Outcome{}, err
	}
	if parent == r.oldParent() && (parent == uuid.Nil || level == r.current.Shares) {
		return Outcome{ID: st.Org.ID, Status: done}, nil
	}
	raised := level > r.offered()
	r.choose(level, st.Actor.AccountID)
	speaks, err := r.couldAgree(ctx, tx, st.Actor.AccountID, st.Org.ID)
	if err != nil {
		return Outcome{}, err
	}
	// The request gets a new ID, so that nobody can agree to more than they were shown.
	if raised && !speaks {
		if err := networkdb.New(tx).Delete(ctx, networkdb.DeleteParams{OrgID: r.OrgID, ID: r.ID}); err != nil {
			return Outcome{}, err
		}
		r.ID = db.NewID()
	}
	return s.propose(ctx, tx, st, r)
}

// Invite asks an existing organization to come under this one. It chooses what to share when it agrees.
func (s *Service) Invite(ctx context.Context, a access.Actor, slug, child string) (Outcome, error) {
	outcome, err := s.change(ctx, a, slug, func(tx *db.Tx, st access.Standing) (Outcome, error) {
		below, err := access.FindPlace(ctx, tx, "organization", child)
		if err != nil {
			return Outcome{}, err
		}
		if below.ParentID == st.Org.ID {
			return Outcome{}, fault.OnField(fault.Conflict, "organization",
				"{below} is already under {organization}.",
				msg.Text("below", below.Name),
				msg.Text("organization", st.Org.Name))
		}
		r, err := openRequest(ctx, tx, below.ID, st.Org.ID)
		if err != nil {
			return Outcome{}, err
		}
		return s.propose(ctx, tx, st, r)
	})
	return outcome, fault.Rename(err, "parent", "organization")
}

// openRequest is the request that waits for the same change, so that asking for it answers the other side.
// Failing that, it is a new one that nobody has agreed to.
func openRequest(ctx context.Context, tx *db.Tx, child, parent uuid.UUID) (request, error) {
	if err := org.CheckFit(ctx, tx, child, parent); err != nil {
		return request{}, err
	}
	waiting, err := liveRequests(ctx, tx, child)
	if err != nil {
		return request{}, err
	}
	for _, r := range waiting {
		if r.ParentID.UUID == parent {
			return r, nil
		}
	}
	return newRequest(ctx, tx, child, parent)
}

func newRequest(ctx context.Context, tx *db.Tx, child, parent uuid.UUID) (request, error) {
	seat, err := networkdb.New(tx).Seat(ctx, child)
	if err != nil {
		return request{}, err
	}
	r := request{current: seat, Affiliation: networkdb.Affiliation{
		OrgID:     child,
		ID:        db.NewID(),
		ParentID:  db.Nullable(parent),
		Shares:    seat.Shares,
		CreatedAt: tx.Now(),
	}}
	for _, side := range r.sides() {
		*side.needed = true
	}
	return r, nil
}

func (s *Service) propose(ctx context.Context, tx *db.Tx, st access.Standing, r request) (Outcome, error) {
	if err := throttle.Spend(ctx, tx, proposals.For(st.Actor.AccountID.String())); err != nil {
		return Outcome{}, err
	}
	return s.advance(ctx, tx, st, r)
}

// Release lets go of an organization directly below, which needs nobody's consent.
func (s *Service) Release(ctx context.Context, a access.Actor, slug, child string) error {
	_, err := s.change(ctx, a, slug, func(tx *db.Tx, st access.Standing) (Outcome, error) {
		below, err := access.FindPlace(ctx, tx, "organization", child)
		if err != nil {
			return Outcome{}, err
		}
		if below.ParentID != st.Org.ID {
			return Outcome{}, fault.New(fault.NotFound,
				"That organization is not directly below {organization}.", msg.Text("organization", st.Org.Name))
		}
		r, err := newRequest(ctx, tx, below.ID, uuid.Nil)
		if err != nil {
			return Outcome{}, err
		}
		if err := r.checkNotEscaping(ctx, tx, a.AccountID); err != nil {
			return Outcome{}, err
		}
		return Outcome{}, s.complete(ctx, tx, st, r)
	})
	return err
}

// Agree gives this organization's consent. Only the one that would be below chooses what to share.
func (s *Service) Agree(
	ctx context.Context, a access.Actor, slug string, id uuid.UUID, shares Shares,
) (Outcome, error) {
	return s.change(ctx, a, slug, func(tx *db.Tx, st access.Standing) (Outcome, error) {
		r, err := findRequest(ctx, tx, st.Org.ID, id)
		if err != nil {
			return Outcome{}, err
		}
		if !slices.Contains(r.awaited(), st.Org.ID) {
			return Outcome{}, fault.New(fault.Conflict,
				"{organization} has already agreed. The request is waiting for the other side.",
				msg.Text("organization", st.Org.Name))
		}
		// A leader above may speak for the side below too, but never for a level that nobody has named.
		r.Shares = r.offered()
		if r.letsChoose(st.Org.ID) {
			level, err := shares.level(r.Shares)
			if err != nil {
				return Outcome{}, err
			}
			r.choose(level, a.AccountID)
		}
		if err := r.checkAgree(ctx, tx, a.AccountID, st.Org.ID); err != nil {
			return Outcome{}, err
		}
		return s.advance(ctx, tx, st, r)
	})
}

// Decline ends a request, from either side.
func (s *Service) Decline(ctx context.Context, a access.Actor, slug string, id uuid.UUID) error {
	_, err := s.change(ctx, a, slug, func(tx *db.Tx, st access.Standing) (Outcome, error) {
		r, err := findRequest(ctx, tx, st.Org.ID, id)
		if err != nil {
			return Outcome{}, err
		}
		return Outcome{}, s.drop(ctx, tx, st, r)
	})
	return err
}
