package transfer

import (
	"context"
	"errors"
	"slices"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/feature/transfer/transferdb"
	"muster/internal/infra/db"
	"muster/internal/infra/fault"
	"muster/internal/infra/input"
	"muster/internal/infra/paging"
)

// Desk is where someone deals with transfers: for their own family, for an
// organization that they manage, or for the whole platform.
type Desk struct {
	Slug     string
	Platform bool
}

// seat says which side of a transfer the actor is on at this desk, if any.
type seat func(file) (viewer, bool)

func at[T any](ctx context.Context, s *Service, a access.Actor, d Desk, writing bool, fn func(*db.Tx, uuid.UUID, seat) (T, error)) (T, error) {
	if d.Slug != "" {
		return access.AcrossFrom(ctx, s.db, a, d.Slug, access.MovePeople, writing, func(tx *db.Tx, st access.Standing) (T, error) {
			return fn(tx, st.Org.ID, func(f file) (viewer, bool) {
				if f.ToOrgID == st.Org.ID {
					return viewer{a, Receiver}, true
				}
				// A call for someone who is not here is none of this organization's concern.
				return viewer{a, Sender}, f.OrgID == st.Org.ID && len(f.movers) > 0
			})
		})
	}
	if d.Platform && !a.PlatformAdmin {
		return *new(T), a.RequirePlatformAdmin()
	}
	return access.Across(ctx, s.db, a, writing, func(tx *db.Tx) (T, error) {
		return fn(tx, uuid.Nil, func(f file) (viewer, bool) {
			if d.Platform {
				return viewer{a, platform}, true
			}
			return viewer{a, Family}, slices.ContainsFunc(f.movers, func(m mover) bool {
				return viewer{a, Family}.speaksFor(m) || (f.status == Completed && m.agreedBy.UUID == a.AccountID)
			})
		})
	})
}

// List shows a desk's transfers, newest first; a family's latest twenty.
func (s *Service) List(ctx context.Context, a access.Actor, d Desk, query paging.Query) (paging.Page[Transfer], error) {
	return at(ctx, s, a, d, false, func(tx *db.Tx, orgID uuid.UUID, seated seat) (page paging.Page[Transfer], err error) {
		w, err := query.Window()
		var rows []transferdb.Transfer
		switch q := transferdb.New(tx); {
		case err != nil:
		case d.Slug != "":
			rows, err = q.OfOrg(ctx, transferdb.OfOrgParams{OrgID: orgID, Before: w.Before(), FetchRows: w.Fetch})
		case d.Platform:
			rows, err = q.All(ctx, transferdb.AllParams{Before: w.Before(), FetchRows: w.Fetch})
		default:
			rows, err = q.OfAccount(ctx, a.AccountID)
			w.Fetch = int32(len(rows)) + 1
		}
		cut := paging.Cut(w, rows, func(r transferdb.Transfer) (transferdb.Transfer, paging.Cursor) { return r, paging.Cursor{ID: r.ID} })
		page = paging.Page[Transfer]{Items: []Transfer{}, Next: cut.Next}
		files, loadErr := loadEach(ctx, tx, cut.Items)
		for _, f := range files {
			if v, ok := seated(f); ok {
				page.Items = append(page.Items, f.view(v))
			}
		}
		return page, errors.Join(err, loadErr)
	})
}

func (s *Service) open(ctx context.Context, a access.Actor, d Desk, id uuid.UUID, writing bool, fn func(*db.Tx, viewer, file) (Transfer, error)) (Transfer, error) {
	return at(ctx, s, a, d, writing, func(tx *db.Tx, _ uuid.UUID, seated seat) (Transfer, error) {
		row, err := transferdb.New(tx).Get(ctx, id)
		if err != nil {
			return Transfer{}, db.OrMissing(err, errNoSuchTransfer)
		}
		lockErr := errors.Join(tx.Lock(ctx, row.OrgID), tx.Lock(ctx, row.ToOrgID))
		f, err := load(ctx, tx, row)
		v, ok := seated(f)
		switch err := errors.Join(lockErr, err); {
		case err != nil:
			return Transfer{}, err
		case !ok:
			return Transfer{}, errNoSuchTransfer
		case writing && f.status != Pending:
			return Transfer{}, fault.New(fault.Conflict, "That transfer is already %s.", f.status)
		}
		return fn(tx, v, f)
	})
}

// Get opens one of List.
func (s *Service) Get(ctx context.Context, a access.Actor, d Desk, id uuid.UUID) (Transfer, error) {
	return s.open(ctx, a, d, id, false, func(_ *db.Tx, v viewer, f file) (Transfer, error) { return f.view(v), nil })
}

// Agree gives the consent of this desk's side, and completes the transfer if it was the last.
func (s *Service) Agree(ctx context.Context, a access.Actor, d Desk, id uuid.UUID) (Transfer, error) {
	return s.open(ctx, a, d, id, true, func(tx *db.Tx, v viewer, f file) (Transfer, error) {
		if !f.view(v).CanAgree {
			return Transfer{}, fault.New(fault.Conflict, "There is nothing for you to agree to. The transfer is waiting for someone else.")
		}
		return s.advance(ctx, tx, v, f, "agreed to")
	})
}

// Stop cancels a transfer for the side that started it, or declines it for the
// family or the receiver. The old organization cannot decline.
func (s *Service) Stop(ctx context.Context, a access.Actor, d Desk, id uuid.UUID, reason string) (Transfer, error) {
	return s.open(ctx, a, d, id, true, func(tx *db.Tx, v viewer, f file) (Transfer, error) {
		var check input.Check
		f.Reason = check.OptionalText("reason", "the reason", reason, input.MaxMessage)
		switch can := f.view(v); {
		case check.Err() != nil:
			return Transfer{}, check.Err()
		case can.CanCancel:
			f.status = Cancelled
		case can.CanDecline:
			f.status = Declined
		default:
			return Transfer{}, fault.New(fault.Forbidden, "The organization that someone is leaving cannot stop their transfer.")
		}
		return f.view(v), errors.Join(f.close(ctx, tx), s.announce(ctx, tx, v, f, string(f.status)))
	})
}

func (f file) close(ctx context.Context, tx *db.Tx) error {
	return transferdb.New(tx).Close(ctx, transferdb.CloseParams{OrgID: f.OrgID, ID: f.ID, Status: string(f.status), Reason: f.Reason})
}
