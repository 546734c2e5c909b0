package account

import (
	"context"

	"muster/internal/core/access"
	"muster/internal/core/account/accountdb"
	"muster/internal/infra/db"
	"muster/internal/infra/fault"
	"muster/internal/infra/input"
	"muster/internal/infra/msg"
	"muster/internal/infra/throttle"
)

// Proof shows that the person asking is the account's owner.
type Proof struct {
	Current string `json:"current_password" doc:"Required, unless the account has no password."`
}

// EmailChange asks to sign in with another address.
type EmailChange struct {
	Email string `json:"email" doc:"Required."`
	Proof
}

// RequestEmailChange sends a link to the new address and a notice to the old.
// Nothing changes until the link is used.
func (s *Service) RequestEmailChange(ctx context.Context, a access.Actor, change EmailChange) error {
	var check input.Check
	email := check.Email("email", change.Email)
	if email == a.Email {
		check.Fail("email", "That is already your address.")
	}
	owner, err := s.confirmOwner(ctx, a, change.Current)
	if err := fault.Join(check.Err(), err); err != nil {
		return err
	}
	taken, err := s.AddressInUse(ctx, email, true)
	if err != nil {
		return err
	}
	if taken {
		return fault.OnField(fault.Conflict, "email", "Another account already uses that address.")
	}
	return s.db.Write(ctx, a.Scope(), func(tx *db.Tx) error {
		err := throttle.Spend(
			ctx,
			tx,
			append(mailCounters(changeEmail, email, a.Address), mailByEmail.For(a.AccountID.String()))...)
		if err != nil {
			return err
		}
		err = accountdb.New(tx).DeleteLinksFor(ctx, accountdb.DeleteLinksForParams{
			AccountID: owner.ID,
			Purpose:   changeEmail.key,
		})
		if err != nil {
			return err
		}
		if err := s.sendLink(ctx, tx, changeEmail, owner.ID, email); err != nil {
			return err
		}
		return s.alert(ctx, tx, owner, "email.change_requested",
			msg.New("Change of email address requested"),
			msg.New(
				"Someone signed in to your Muster account asked to change its address to {email}. "+
					"Changing your password cancels this.",
				msg.Text("email", email),
			))
	})
}

// PeekEmailChange returns the address that a link would change to, spending nothing.
func (s *Service) PeekEmailChange(ctx context.Context, a access.Actor, token string) (string, error) {
	l, err := s.openOwnLink(ctx, a, changeEmail, token)
	return l.email, err
}

// ConfirmEmailChange moves the actor's account to the address that a link went
// to, and returns any page that was waiting on a verified address.
func (s *Service) ConfirmEmailChange(ctx context.Context, a access.Actor, token string) (string, error) {
	l, err := s.openOwnLink(ctx, a, changeEmail, token)
	if err != nil {
		return "", err
	}
	return l.account.ResumePath, s.takeAddress(ctx, l.email, func(tx *db.Tx) error {
		return s.editAccount(ctx, tx, a.AccountID, func(q *accountdb.Queries) error {
			if err := l.use(ctx, q); err != nil {
				return err
			}
			// Links sent to the old address must not outlive it.
			if err := q.DeleteLinks(ctx, accountdb.DeleteLinksParams{AccountID: a.AccountID}); err != nil {
				return err
			}
			if err := q.SetEmail(ctx, accountdb.SetEmailParams{ID: a.AccountID, Email: l.email}); err != nil {
				return err
			}
			return s.alert(ctx, tx, l.account, "email.changed",
				msg.New("Email address changed"),
				msg.New("Your Muster account now uses {email} instead of this address.", msg.Text("email", l.email)))
		})
	})
}
