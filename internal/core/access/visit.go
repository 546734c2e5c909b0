package access

import (
	"context"
	"errors"

	"github.com/google/uuid"

	"muster/internal/core/access/accessdb"
	"muster/internal/infra/db"
	"muster/internal/infra/fault"
	"muster/internal/infra/input"
)

// ErrNoSuchOrg answers an address that no organization has.
var ErrNoSuchOrg = fault.New(fault.NotFound, "There is no organization at that address. Check the spelling.")

// Visit runs fn for an organization's public side, with a standing that holds
// nothing. The fence is open on the whole tenant, so fn must pick what is public.
func Visit[T any](
	ctx context.Context,
	d *db.DB,
	slug string,
	writing bool,
	fn func(*db.Tx, Standing) (T, error),
) (none T, err error) {
	id, err := db.ReadResult(ctx, d, db.Scope{}, func(tx *db.Tx) (uuid.UUID, error) {
		return accessdb.New(tx).OrgIDBySlug(ctx, input.Printable(slug))
	})
	if err != nil {
		return none, db.OrMissing(err, ErrNoSuchOrg)
	}
	return transactorFor[T](writing)(ctx, d, db.Scope{Org: id}, func(tx *db.Tx) (T, error) {
		place, err := LoadPlace(ctx, tx, id)
		if err != nil {
			return none, err
		}
		if place.refusal(writing) != nil {
			err = RequireOpen(ctx, tx, id)
		}
		if err != nil {
			return none, err
		}
		return fn(tx, Standing{Org: place})
	})
}

// ReadOrVisit is Read for those who belong, and Visit for everyone else.
func ReadOrVisit[T any](
	ctx context.Context,
	d *db.DB,
	a Actor,
	slug string,
	fn func(*db.Tx, Standing) (T, error),
) (T, error) {
	belongs := false
	value, err := Read(ctx, d, a, slug, Enter, func(tx *db.Tx, st Standing) (T, error) {
		belongs = st.Can(Belong)
		if !belongs {
			return *new(T), ErrOutsider
		}
		return fn(tx, st)
	})
	if !belongs && (!a.SignedIn() || errors.Is(err, ErrOutsider)) {
		return Visit(ctx, d, slug, false, fn)
	}
	return value, err
}
