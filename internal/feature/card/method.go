package card

import (
	"context"
	"errors"
	"slices"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/audit"
	"muster/internal/feature/card/carddb"
	"muster/internal/infra/db"
	"muster/internal/infra/fault"
	"muster/internal/infra/msg"
	"muster/internal/infra/stripeapi"
)

// WalletPath is the page of an account's saved methods.
const WalletPath = "/profile/payment-methods"

// Wallet is what an account has saved with one organization that takes cards.
type Wallet struct {
	OrgID        uuid.UUID `json:"organization_id"`
	Slug         string    `json:"slug"`
	Organization string    `json:"organization"`
	Method       string    `json:"method" doc:"Such as Visa ending 4242; empty if none is saved."`
	Checking     bool      `json:"checking" doc:"Stripe is still verifying a bank account."`
}

// Wallets lists one for each such organization that the actor belongs to, or has asked to join.
func (s *Service) Wallets(ctx context.Context, a access.Actor) ([]Wallet, error) {
	return access.ReadOwn(ctx, s.db, a, func(tx *db.Tx) (wallets []Wallet, err error) {
		q := carddb.New(tx)
		ties, err := q.Ties(ctx, a.AccountID)
		for _, o := range ties {
			err = errors.Join(err, tx.Within(ctx, db.Scope{Org: o.ID}, func() error {
				if _, err := q.Connection(ctx, o.ID); err != nil {
					return db.OrMissing(err, nil)
				}
				saved, err := q.MethodOf(ctx, carddb.MethodOfParams{OrgID: o.ID, AccountID: a.AccountID})
				checking, countErr := q.CountBeingChecked(ctx, carddb.CountBeingCheckedParams{OrgID: o.ID, AccountID: a.AccountID})
				wallets = append(wallets, Wallet{o.ID, o.Slug, o.Name, saved.Label, checking > 0})
				return errors.Join(db.OrMissing(err, nil), countErr)
			}))
		}
		return wallets, err
	})
}

func (s *Service) requireWallet(ctx context.Context, a access.Actor, orgID uuid.UUID) error {
	wallets, err := s.Wallets(ctx, a)
	if err == nil && !slices.ContainsFunc(wallets, func(w Wallet) bool { return w.OrgID == orgID }) {
		return fault.New(fault.NotFound, "That organization is not one of yours that takes cards.")
	}
	return err
}

// AddMethod opens a checkout that saves a method, in place of any earlier one, and charges nothing.
func (s *Service) AddMethod(ctx context.Context, a access.Actor, orgID uuid.UUID) (Checkout, error) {
	if err := fault.Join(a.RequireVerified(), s.requireWallet(ctx, a, orgID)); err != nil {
		return Checkout{}, err
	}
	d, err := db.Change(ctx, s.db, db.Scope{Org: orgID}, func(tx *db.Tx) (draft, error) {
		place, err := access.LoadPlace(ctx, tx, orgID)
		if err != nil {
			return draft{}, err
		}
		return s.draft(ctx, tx, a, place, WalletPath)
	})
	if err != nil {
		return Checkout{}, err
	}
	return s.start(ctx, a, d)
}

// RemoveMethod forgets the saved method now, and has it detached at Stripe.
func (s *Service) RemoveMethod(ctx context.Context, a access.Actor, orgID uuid.UUID) error {
	if err := s.requireWallet(ctx, a, orgID); err != nil {
		return err
	}
	return s.db.Write(ctx, db.Scope{Org: orgID}, func(tx *db.Tx) error {
		return errors.Join(
			carddb.New(tx).Disown(ctx, carddb.DisownParams{OrgID: orgID, AccountID: a.AccountID}), s.DropStrays(ctx, tx, orgID),
			audit.Record(ctx, tx, orgID, a.Party(), audit.Event{Action: "money.method_removed", Summary: msg.New("{actor} removed their saved payment method")}),
		)
	})
}

func (s *Service) keep(ctx context.Context, tx *db.Tx, c carddb.Checkout, m stripeapi.Method) error {
	q := carddb.New(tx)
	return errors.Join(
		q.Disown(ctx, carddb.DisownParams{OrgID: c.OrgID, AccountID: c.AccountID.UUID}),
		q.AddMethod(ctx, carddb.AddMethodParams{OrgID: c.OrgID, ID: db.NewID(), AccountID: c.AccountID, CustomerID: m.Customer, MethodID: m.ID, Label: m.Label}),
		s.DropStrays(ctx, tx, c.OrgID),
	)
}

// DropStrays has the methods detached whose owners neither belong to the organization nor wait to.
func (s *Service) DropStrays(ctx context.Context, tx *db.Tx, orgID uuid.UUID) error {
	q := carddb.New(tx)
	strays, err := q.Strays(ctx, orgID)
	if err != nil || len(strays) == 0 {
		return err
	}
	for _, m := range strays {
		err = errors.Join(err, q.Disown(ctx, carddb.DisownParams{OrgID: orgID, AccountID: m.AccountID.UUID}))
	}
	return errors.Join(err, s.queue.Enqueue(ctx, tx, detachJob{orgID}))
}

type detachJob struct {
	Org uuid.UUID `json:"org"`
}

func (detachJob) Kind() string { return "card.detach" }

func (s *Service) detach(ctx context.Context, job detachJob, _ bool) error {
	var l link
	scope := db.Scope{Org: job.Org}
	strays, err := db.Get(ctx, s.db, scope, func(tx *db.Tx) (strays []carddb.SavedMethod, err error) {
		if l, err = s.link(ctx, tx, job.Org); err != nil {
			return nil, err
		}
		return carddb.New(tx).Strays(ctx, job.Org)
	})
	for _, m := range strays {
		if err == nil {
			err = l.Forget(ctx, stripeapi.Method{Customer: m.CustomerID, ID: m.MethodID})
		}
		if err == nil {
			err = s.db.Write(ctx, scope, func(tx *db.Tx) error {
				return carddb.New(tx).DeleteMethod(ctx, carddb.DeleteMethodParams{OrgID: m.OrgID, ID: m.ID})
			})
		}
	}
	return leaveToReconcile(err)
}
