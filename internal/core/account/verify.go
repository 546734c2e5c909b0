package account

import (
	"context"

	"muster/internal/core/access"
	"muster/internal/core/account/accountdb"
	"muster/internal/infra/db"
	"muster/internal/infra/fault"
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
	if err := a.RequireAccount(); err != nil {
		return "", err
	}
	l, err := s.openLink(ctx, verifyEmail, token)
	if err != nil {
		return "", err
	}
	if l.account.ID != a.AccountID {
		return "", fault.New(fault.Forbidden, "This link is for another account. Sign in to that one first.")
	}
	return l.account.ResumePath, s.spend(ctx, l, func(tx *db.Tx, _ *accountdb.Queries) error { return s.markVerified(ctx, tx, l.account) })
}

func (s *Service) markVerified(ctx context.Context, tx *db.Tx, owner accountdb.Account) error {
	if owner.EmailVerified {
		return nil
	}
	if err := accountdb.New(tx).SetVerified(ctx, owner.ID); err != nil {
		return err
	}
	if err := record(ctx, tx, owner.ID, "email.verified", "Email address verified"); err != nil {
		return err
	}
	return s.propagate(ctx, tx, owner.ID)
}
