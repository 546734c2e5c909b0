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
	"muster/internal/infra/throttle"
)

// Each one emails another organization's admins.
var proposals = throttle.Rule{Name: "affiliation", Limit: 200, Window: 24 * time.Hour, What: "requests to other organizations from you"}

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

// Done reports whether the change was made.
func (o Outcome) Done() bool { return o.Status == "done" }

// Move puts the organization under a parent, takes it out, or changes what it
// shares. It happens at once if the actor can speak for every side whose consent it needs.
func (s *Service) Move(ctx context.Context, a access.Actor, slug string, m Move) (Outcome, error) {
	return access.AcrossFrom(ctx, s.db, a, slug, access.ManageNetwork, true, func(tx *db.Tx, st access.Standing) (_ Outcome, err error) {
		var parent access.Place
		if m.Parent != nil {
			if parent, err = access.FindPlace(ctx, tx, "parent", *m.Parent); err != nil {
				return Outcome{}, err
			}
		}
		return s.propose(ctx, tx, st, st.Org.ID, parent.ID, m.Shares)
	})
}

// Invite asks an existing organization to come under this one. It chooses what to share when it agrees.
func (s *Service) Invite(ctx context.Context, a access.Actor, slug, child string) (Outcome, error) {
	return access.AcrossFrom(ctx, s.db, a, slug, access.ManageNetwork, true, func(tx *db.Tx, st access.Standing) (Outcome, error) {
		below, err := access.FindPlace(ctx, tx, "organization", child)
		if err == nil && below.ParentID == st.Org.ID {
			err = fault.OnField(fault.Conflict, "organization", "%s is already under %s.", below.Name, st.Org.Name)
		}
		if err != nil {
			return Outcome{}, err
		}
		outcome, err := s.propose(ctx, tx, st, below.ID, st.Org.ID, "")
		return outcome, fault.Rename(err, "parent", "organization")
	})
}

// Release lets go of an organization directly below, which needs nobody's consent.
func (s *Service) Release(ctx context.Context, a access.Actor, slug, child string) error {
	_, err := access.AcrossFrom(ctx, s.db, a, slug, access.ManageNetwork, true, func(tx *db.Tx, st access.Standing) (Outcome, error) {
		below, err := access.FindPlace(ctx, tx, "organization", child)
		if err != nil || below.ParentID != st.Org.ID {
			return Outcome{}, fault.Join(err, fault.New(fault.NotFound, "That organization is not directly below %s.", st.Org.Name))
		}
		return s.advance(ctx, tx, st, request{OrgID: below.ID, ID: db.NewID(), Shares: int32(db.SharesCounts)})
	})
	return err
}

func (s *Service) propose(ctx context.Context, tx *db.Tx, st access.Standing, child, parent uuid.UUID, shares Shares) (Outcome, error) {
	q := networkdb.New(tx)
	seat, seatErr := q.Seat(ctx, child)
	earlier, earlierErr := q.OfChild(ctx, child)
	level, err := shares.level(seat.Shares)
	if err := fault.Join(seatErr, earlierErr, err, org.CheckFit(ctx, tx, child, parent)); err != nil {
		return Outcome{}, err
	}
	stays := parent == seat.ParentID.UUID
	if stays && (parent == uuid.Nil || level == seat.Shares) {
		return Outcome{ID: child, Status: "done"}, nil
	}
	r := request{OrgID: child, ID: db.NewID(), ParentID: db.Nullable(parent), Shares: level, CreatedAt: tx.Now()}
	r.NeedsChild, r.NeedsOld, r.NeedsNew = true, seat.MadeByParent, !stays && parent != uuid.Nil
	// If the other side has already asked for the same, this is the answer.
	if at := slices.IndexFunc(earlier, func(e networkdb.Affiliation) bool { return e.ParentID == r.ParentID }); at >= 0 {
		if r.ID, r.NeedsNew = earlier[at].ID, earlier[at].NeedsNew; st.Org.ID != child {
			r = request(earlier[at])
		}
	}
	if err := throttle.Spend(ctx, tx, proposals.For(st.Actor.AccountID.String())); err != nil {
		return Outcome{}, err
	}
	return s.advance(ctx, tx, st, r)
}

// Affiliation is a request that concerns an organization.
type Affiliation struct {
	ID           uuid.UUID `json:"id"`
	Organization string    `json:"organization"`
	Parent       string    `json:"parent" doc:"Empty for a request to leave."`
	Leaves       string    `json:"leaves" doc:"Its present parent, if it has one."`
	Change       string    `json:"change" enum:"join,leave,share"`
	Shares       Shares    `json:"shares"`
	// YourTurn is set if this organization has yet to agree; ChoosesShares if it then picks what to share.
	YourTurn      bool      `json:"your_turn"`
	ChoosesShares bool      `json:"chooses_shares"`
	CreatedAt     time.Time `json:"created_at"`

	request request
}

func concerning(ctx context.Context, tx *db.Tx, orgID uuid.UUID) ([]Affiliation, error) {
	rows, err := networkdb.New(tx).Concerning(ctx, orgID)
	list := make([]Affiliation, len(rows))
	for i, row := range rows {
		r := request(row.Affiliation)
		list[i] = Affiliation{
			ID: r.ID, Organization: row.ChildName, Parent: row.ParentName, Leaves: row.OldName, Change: r.change(row.OldID.UUID), Shares: levels[r.Shares], CreatedAt: r.CreatedAt,
			YourTurn: slices.Contains(r.awaited(row.OldID.UUID), orgID), ChoosesShares: r.NeedsChild && r.OrgID == orgID, request: r,
		}
	}
	return list, err
}

// Affiliations lists the requests that await this organization, or that it awaits.
func (s *Service) Affiliations(ctx context.Context, a access.Actor, slug string) ([]Affiliation, error) {
	return access.AcrossFrom(ctx, s.db, a, slug, access.ManageNetwork, false, func(tx *db.Tx, st access.Standing) ([]Affiliation, error) {
		return concerning(ctx, tx, st.Org.ID)
	})
}

// FindAffiliation picks one of list by its ID.
func FindAffiliation(list []Affiliation, id uuid.UUID) (Affiliation, error) {
	at := slices.IndexFunc(list, func(a Affiliation) bool { return a.ID == id })
	if at < 0 {
		return Affiliation{}, fault.New(fault.NotFound, "That request was not found. It may have been settled.")
	}
	return list[at], nil
}

func (s *Service) answer(ctx context.Context, a access.Actor, slug string, id uuid.UUID, fn func(*db.Tx, access.Standing, Affiliation) (Outcome, error)) (Outcome, error) {
	return access.AcrossFrom(ctx, s.db, a, slug, access.ManageNetwork, true, func(tx *db.Tx, st access.Standing) (Outcome, error) {
		list, err := concerning(ctx, tx, st.Org.ID)
		found, missing := FindAffiliation(list, id)
		if err := fault.Join(err, missing); err != nil {
			return Outcome{}, err
		}
		return fn(tx, st, found)
	})
}

// Agree gives this organization's consent. Only the one that would be below chooses what to share.
func (s *Service) Agree(ctx context.Context, a access.Actor, slug string, id uuid.UUID, shares Shares) (Outcome, error) {
	return s.answer(ctx, a, slug, id, func(tx *db.Tx, st access.Standing, found Affiliation) (_ Outcome, err error) {
		if !found.YourTurn {
			return Outcome{}, fault.New(fault.Conflict, "%s has already agreed. The request is waiting for the other side.", st.Org.Name)
		}
		if found.ChoosesShares {
			if found.request.Shares, err = shares.level(int32(db.SharesCounts)); err != nil {
				return Outcome{}, err
			}
		}
		return s.advance(ctx, tx, st, found.request)
	})
}

// Decline ends a request, from either side.
func (s *Service) Decline(ctx context.Context, a access.Actor, slug string, id uuid.UUID) error {
	_, err := s.answer(ctx, a, slug, id, func(tx *db.Tx, st access.Standing, found Affiliation) (Outcome, error) {
		return Outcome{}, s.drop(ctx, tx, st, found.request)
	})
	return err
}
