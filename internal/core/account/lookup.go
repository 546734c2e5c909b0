package account

import (
	"context"

	"muster/internal/core/access"
	"muster/internal/core/account/accountdb"
	"muster/internal/infra/clock"
	"muster/internal/infra/db"
)

// lookUp runs a read that must happen before anyone is known: finding the
// account behind an address, a token or a link.
func lookUp[T any](ctx context.Context, s *Service, find func(*db.Tx, *accountdb.Queries) (T, error)) (T, error) {
	return db.ReadResult(ctx, s.db, db.System(), func(tx *db.Tx) (T, error) { return find(tx, accountdb.New(tx)) })
}

func (s *Service) byEmail(ctx context.Context, email string) (accountdb.Account, error) {
	return lookUp(
		ctx,
		s,
		func(_ *db.Tx, q *accountdb.Queries) (accountdb.Account, error) { return q.ByEmail(ctx, email) },
	)
}

func (s *Service) own(ctx context.Context, a access.Actor) (accountdb.Account, error) {
	return access.ReadOwn(
		ctx,
		s.db,
		a,
		func(tx *db.Tx) (accountdb.Account, error) { return accountdb.New(tx).Get(ctx, a.AccountID) },
	)
}

// IsMinorsAddress reports whether someone under 18 signs in with an address. The answer must never reach a user.
func IsMinorsAddress(ctx context.Context, tx *db.Tx, email, today string) (bool, error) {
	var birthdate string
	err := tx.Within(ctx, db.System(), func() (err error) {
		birthdate, err = accountdb.New(tx).BirthdateByEmail(ctx, email)
		return db.OrMissing(err, nil)
	})
	return clock.IsChild(birthdate, false, today), err
}
