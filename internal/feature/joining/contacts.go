package joining

import (
	"context"

	"muster/internal/core/access"
	"muster/internal/core/account"
	"muster/internal/core/roster"
	"muster/internal/infra/db"
)

// WithholdsContacts reports whether the actor's contact details are being kept from one of their organizations.
func (s *Service) WithholdsContacts(ctx context.Context, a access.Actor, slug string) (bool, error) {
	return access.Read(ctx, s.db, a, slug, access.Belong, func(tx *db.Tx, st access.Standing) (bool, error) {
		return roster.WithholdsContacts(ctx, tx, st.Org.ID, a.AccountID)
	})
}

// ShareContacts lets the organization have the actor's contact details, now and as they change.
func (s *Service) ShareContacts(ctx context.Context, a access.Actor, slug string) error {
	return access.Write(ctx, s.db, a, slug, access.Belong, func(tx *db.Tx, st access.Standing) error {
		var who roster.Identity
		err := tx.Within(ctx, db.Scope{Account: a.AccountID}, func() (err error) {
			who, err = account.LoadIdentity(ctx, tx, a.AccountID)
			return err
		})
		if err != nil {
			return err
		}
		return roster.ShareContacts(ctx, tx, st, who)
	})
}
