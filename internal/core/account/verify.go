package account

import (
	"context"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/account/accountdb"
	"muster/internal/infra/db"
	"muster/internal/infra/fault"
	"muster/internal/infra/msg"
	"muster/internal/infra/throttle"
)

// ResendVerification emails the actor another link.
func (s *Service) ResendVerification(ctx context.Context, a access.Actor) error {
	return access.WriteOwn(ctx, s.db, a, func(tx *db.Tx) error {
		if a.EmailVerified {
			return fault.New(fault.Conflict, "Your email address is already verified.")
		}
		if err := throttle.Spend(ctx, tx, mailCounters(verifyEmail, a.Email, a.Address)...); err != nil {
			return err
		}
		return s.sendLink(ctx, tx, verifyEmail, a.AccountID, a.Email)
	})
}

// PeekVerification returns the address that a link would verify, spending nothing.
func (s *Service) PeekVerification(ctx context.Context, token string) (string, error) {
	l, err := s.openLink(ctx, verifyEmail, token)
	return l.email, err
}

// Verify marks the actor's address as theirs and returns the page to resume at.
// The link alone is not enough: else the owner of a mailbox could be led to
// verify an account whose password a stranger chose.
func (s *Service) Verify(ctx context.Context, a access.Actor, token string) (string, error) {
	l, err := s.openOwnLink(ctx, a, verifyEmail, token)
	if err != nil {
		return "", err
	}
	return l.account.ResumePath, s.spend(ctx, l, func(tx *db.Tx, _ *accountdb.Queries) error {
		return s.MarkVerified(ctx, tx, l.account.ID)
	})
}

// MarkVerified records that the account's owner has shown that the mailbox is theirs.
func (s *Service) MarkVerified(ctx context.Context, tx *db.Tx, id uuid.UUID) error {
	return s.editAccount(ctx, tx, id, func(q *accountdb.Queries) error {
		if owner, err := q.Get(ctx, id); err != nil || owner.EmailVerified {
			return err
		}
		if err := q.SetVerified(ctx, id); err != nil {
			return err
		}
		return Record(ctx, tx, id, "email.verified", msg.New("Email address verified"))
	})
}
