package account

import (
	"context"
	"time"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/account/accountdb"
	"muster/internal/infra/db"
	"muster/internal/infra/fault"
	"muster/internal/infra/mail"
	"muster/internal/infra/secret"
)

// purpose is one kind of emailed link. Opening a link only shows a form; the
// link is spent by sending that form.
type purpose struct {
	key      string
	lifetime time.Duration
	// message has the path to which the token is added.
	message mail.Message
}

var (
	verifyEmail = purpose{"verify", 24 * time.Hour, mail.Message{
		Subject: "Verify your email address", Action: "Verify my email", Path: "/verify-email/",
		Body:     "Confirm that this address is yours to finish setting up your Muster account.",
		Footnote: "The link works for 24 hours. If you did not register, ignore this message.",
	}}
	resetPassword = purpose{"reset", time.Hour, mail.Message{
		Subject: "Reset your Muster password", Action: "Choose a new password", Path: "/reset-password/",
		Body:     "Someone asked to reset the password of your Muster account.",
		Footnote: "The link works once, for an hour. If it was not you, ignore this message: your password stays as it is.",
	}}
	changeEmail = purpose{"change", 24 * time.Hour, mail.Message{
		Subject: "Confirm your new email address", Action: "Confirm this address", Path: "/profile/email/",
		Body:     "Confirm that you want to sign in to Muster with this address from now on.",
		Footnote: "The link works for 24 hours. If you did not ask for this, ignore this message.",
	}}
	reclaimEmail = purpose{"reclaim", time.Hour, mail.Message{
		Subject: "Finish registering with Muster", Action: "Finish registering", Path: "/register/finish/",
		Body:     "This address was used to start a Muster account before, but was never verified. You can replace that account with a new one of your own.",
		Footnote: "The link works once, for an hour. If you did not try to register, ignore this message.",
	}}
)

var errDeadLink = fault.New(fault.Gone, "This link has expired or was already used.")

// sendLink does not greet by name: until an address is proven, a stranger may
// have chosen the name.
func (s *Service) sendLink(ctx context.Context, tx *db.Tx, p purpose, account uuid.UUID, email string) error {
	token, hash := secret.NewToken()
	err := accountdb.New(tx).InsertLink(ctx, accountdb.InsertLinkParams{
		TokenHash: hash, AccountID: account, Purpose: p.key, Email: email, ExpiresAt: tx.Now().Add(p.lifetime),
	})
	if err != nil {
		return err
	}
	m := p.message
	m.Account, m.To, m.Path = account, email, m.Path+token
	return s.outbox.Send(ctx, tx, m)
}

// link is an emailed link that has not been spent.
type link struct {
	hash    string
	email   string
	account accountdb.Account
}

func (s *Service) openLink(ctx context.Context, p purpose, token string) (link, error) {
	return lookUp(ctx, s, func(tx *db.Tx, q *accountdb.Queries) (link, error) {
		hash := secret.Hash(token)
		row, err := q.GetLink(ctx, accountdb.GetLinkParams{TokenHash: hash, Purpose: p.key, Now: tx.Now()})
		if err != nil {
			return link{}, db.OrMissing(err, errDeadLink)
		}
		owner, err := q.Get(ctx, row.AccountID)
		return link{hash: hash, email: row.Email, account: owner}, err
	})
}

func (l link) use(ctx context.Context, q *accountdb.Queries) error {
	spent, err := q.SpendLink(ctx, l.hash)
	if err == nil && spent == 0 {
		return errDeadLink
	}
	return err
}

// spend runs use once, however many requests bring the link at the same time.
func (s *Service) spend(ctx context.Context, l link, use func(*db.Tx, *accountdb.Queries) error) error {
	return s.db.Write(ctx, db.Scope{Account: l.account.ID}, func(tx *db.Tx) error {
		q := accountdb.New(tx)
		if err := l.use(ctx, q); err != nil {
			return err
		}
		return use(tx, q)
	})
}

// openOwnLink also demands that the actor be the account that the link is for.
func (s *Service) openOwnLink(ctx context.Context, a access.Actor, p purpose, token string) (link, error) {
	if err := a.RequireAccount(); err != nil {
		return link{}, err
	}
	l, err := s.openLink(ctx, p, token)
	if err == nil && l.account.ID != a.AccountID {
		return link{}, fault.New(fault.Forbidden, "This link is for another account. Sign in to that one first.")
	}
	return l, err
}
