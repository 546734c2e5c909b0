package checkout

import (
	"context"
	"slices"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/audit"
	"muster/internal/feature/checkout/checkoutdb"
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

// Wallets lists a wallet for each organization that takes cards, and that the actor belongs to or has asked to join.
func (s *Service) Wallets(ctx context.Context, a access.Actor) ([]Wallet, error) {
	return access.ReadOwn(ctx, s.db, a, func(tx *db.Tx) (wallets []Wallet, err error) {
		q := checkoutdb.New(tx)
		ties, err := q.Ties(ctx, a.AccountID)
		if err != nil {
			return nil, err
		}
		for _, o := range ties {
			err := tx.Within(ctx, db.Scope{Org: o.ID}, func() error {
				if _, err := q.Connection(ctx, o.ID); err != nil {
					return db.OrMissing(err, nil)
				}
				saved, err := q.MethodOf(ctx, checkoutdb.MethodOfParams{OrgID: o.ID, AccountID: a.AccountID})
				if err != nil && !db.IsMissing(err) {
					return err
				}
				checking, err := q.CountBeingChecked(ctx, checkoutdb.CountBeingCheckedParams{
					OrgID:     o.ID,
					AccountID: a.AccountID,
				})
				if err != nil {
					return err
				}
				wallets = append(wallets, Wallet{
					OrgID:        o.ID,
					Slug:         o.Slug,
					Organization: o.Name,
					Method:       saved.Label,
					Checking:     checking > 0,
				})
				return nil
			})
			if err != nil {
				return nil, err
			}
		}
		return wallets, nil
	})
}

func (s *Service) requireWallet(ctx context.Context, a access.Actor, orgID uuid.UUID) error {
	wallets, err := s.Wallets(ctx, a)
	if err != nil {
		return err
	}
	if !slices.ContainsFunc(wallets, func(w Wallet) bool { return w.OrgID == orgID }) {
		return fault.New(fault.NotFound, "That organization is not one of yours that takes cards.")
	}
	return nil
}

// AddMethod opens a checkout that saves a method, in place of any earlier one, and charges nothing.
func (s *Service) AddMethod(ctx context.Context, a access.Actor, orgID uuid.UUID) (Checkout, error) {
	if err := a.RequireVerified(); err != nil {
		return Checkout{}, err
	}
	if err := s.requireWallet(ctx, a, orgID); err != nil {
		return Checkout{}, err
	}
	d, err := db.WriteResult(ctx, s.db, db.Scope{Org: orgID}, func(tx *db.Tx) (draft, error) {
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
		err := checkoutdb.New(tx).Disown(ctx, checkoutdb.DisownParams{OrgID: orgID, AccountID: a.AccountID})
		if err != nil {
			return err
		}
		if err := s.RemoveUnusedMethods(ctx, tx, orgID); err != nil {
			return err
		}
		return audit.Record(ctx, tx, orgID, a.Party(), audit.Event{
			Action:  "money.method_removed",
			Summary: msg.New("{actor} removed their saved payment method"),
		})
	})
}

func (s *Service) saveMethod(ctx context.Context, tx *db.Tx, c checkoutdb.Checkout, m stripeapi.Method) error {
	q := checkoutdb.New(tx)
	if err := q.Disown(ctx, checkoutdb.DisownParams{OrgID: c.OrgID, AccountID: c.AccountID.UUID}); err != nil {
		return err
	}
	err := q.AddMethod(ctx, checkoutdb.AddMethodParams{
		OrgID:      c.OrgID,
		ID:         db.NewID(),
		AccountID:  c.AccountID,
		CustomerID: m.Customer,
		MethodID:   m.ID,
		Label:      m.Label,
	})
	if err != nil {
		return err
	}
	return s.RemoveUnusedMethods(ctx, tx, c.OrgID)
}

// RemoveUnusedMethods has Stripe detach the saved methods whose owners are neither members nor waiting to join.
func (s *Service) RemoveUnusedMethods(ctx context.Context, tx *db.Tx, orgID uuid.UUID) error {
	q := checkoutdb.New(tx)
	unused, err := q.UnusedMethods(ctx, orgID)
	if err != nil || len(unused) == 0 {
		return err
	}
	for _, m := range unused {
		if err := q.Disown(ctx, checkoutdb.DisownParams{OrgID: orgID, AccountID: m.AccountID.UUID}); err != nil {
			return err
		}
	}
	return s.queue.Enqueue(ctx, tx, detachJob{Org: orgID})
}

type detachJob struct {
	Org uuid.UUID `json:"org"`
}

func (detachJob) Kind() string { return "card.detach" }

func (s *Service) detach(ctx context.Context, job detachJob, _ bool) error {
	var l link
	scope := db.Scope{Org: job.Org}
	unused, err := db.ReadResult(ctx, s.db, scope, func(tx *db.Tx) (unused []checkoutdb.SavedMethod, err error) {
		l, err = s.link(ctx, tx, job.Org)
		if err != nil {
			return nil, err
		}
		return checkoutdb.New(tx).UnusedMethods(ctx, job.Org)
	})
	if err != nil {
		return leaveToReconcile(err)
	}
	for _, m := range unused {
		if err := l.Forget(ctx, stripeapi.Method{Customer: m.CustomerID, ID: m.MethodID}); err != nil {
			return leaveToReconcile(err)
		}
		err := s.db.Write(ctx, scope, func(tx *db.Tx) error {
			return checkoutdb.New(tx).DeleteMethod(ctx, checkoutdb.DeleteMethodParams{OrgID: m.OrgID, ID: m.ID})
		})
		if err != nil {
			return leaveToReconcile(err)
		}
	}
	return nil
}
