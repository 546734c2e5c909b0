package checkout

import (
	"context"
	"database/sql"
	"errors"
	"time"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/audit"
	"muster/internal/core/notify"
	"muster/internal/feature/checkout/checkoutdb"
	"muster/internal/feature/money"
	"muster/internal/infra/db"
	"muster/internal/infra/fault"
	"muster/internal/infra/input"
	"muster/internal/infra/msg"
	"muster/internal/infra/stripeapi"
)

const (
	recheckAfter = 2 * time.Minute
	day          = 24 * time.Hour
	// Banks give a cardholder about this long to dispute a payment.
	watchFor = 120 * day
)

var byStripe = audit.Party{Name: "Stripe"}

var errForged = fault.New(fault.Malformed, "The signature does not match this organization's webhook secret.")

// Webhook takes an event only as a hint to look at a checkout, so repeats and their order do not matter.
func (s *Service) Webhook(ctx context.Context, orgID uuid.UUID, payload []byte, signature string) error {
	scope := db.Scope{Org: orgID}
	l, err := db.ReadResult(ctx, s.db, scope, func(tx *db.Tx) (link, error) { return s.link(ctx, tx, orgID) })
	if fault.Is(err, fault.Internal) {
		return err
	}
	object, genuine := stripeapi.ReadWebhook(payload, signature, l.keys.WebhookSecret)
	if err != nil || !genuine {
		return errForged
	}
	id, err := db.WriteResult(ctx, s.db, scope, func(tx *db.Tx) (uuid.UUID, error) {
		q := checkoutdb.New(tx)
		err := q.MarkHeard(ctx, checkoutdb.MarkHeardParams{OrgID: orgID, HeardAt: tx.Now()})
		if err != nil ||
			object == "" {
			return uuid.Nil, err
		}
		id, err := q.CheckoutOfObject(ctx, checkoutdb.CheckoutOfObjectParams{
			OrgID:  orgID,
			Object: input.Printable(object),
		})
		return id, db.OrMissing(err, nil) // the Stripe account may have other business
	})
	if err != nil || id == uuid.Nil {
		return err
	}
	return s.sync(ctx, orgID, id)
}

// sync brings the ledger in line with what Stripe says. Statuses only move forward, so a stale answer changes nothing.
func (s *Service) sync(ctx context.Context, orgID, id uuid.UUID) error {
	l, c, err := s.load(ctx, orgID, id)
	if err != nil {
		return err
	}
	o, err := l.Fetch(ctx, c.SessionID)
	if errors.Is(err, stripeapi.ErrMissing) && stripeapi.Status(c.Status) == stripeapi.Open {
		o = stripeapi.Outcome{Status: stripeapi.Expired}
		err = nil
	}
	if err != nil {
		return err
	}
	return s.change(ctx, orgID, id, func(tx *db.Tx, place access.Place, c *checkoutdb.Checkout) error {
		if err := s.advance(ctx, tx, place, c, o, l.live); err != nil {
			return err
		}
		for _, r := range o.Returns {
			if err := s.recordReturn(ctx, tx, place, *c, r); err != nil {
				return err
			}
		}
		return nil
	})
}

func (s *Service) load(ctx context.Context, orgID, id uuid.UUID) (l link, c checkoutdb.Checkout, err error) {
	err = s.db.Read(ctx, db.Scope{Org: orgID}, func(tx *db.Tx) error {
		l, err = s.link(ctx, tx, orgID)
		if err != nil {
			return err
		}
		c, err = checkoutdb.New(tx).Checkout(ctx, checkoutdb.CheckoutParams{OrgID: orgID, ID: id})
		return err
	})
	return l, c, err
}

// change runs fn on a checkout whatever the organization's status, as the money moves regardless.
func (s *Service) change(
	ctx context.Context,
	orgID, id uuid.UUID,
	fn func(*db.Tx, access.Place, *checkoutdb.Checkout) error,
) error {
	return s.db.Write(ctx, db.Scope{Org: orgID}, func(tx *db.Tx) error {
		place, err := access.LoadPlace(ctx, tx, orgID)
		if err != nil {
			return err
		}
		c, err := checkoutdb.New(tx).Checkout(ctx, checkoutdb.CheckoutParams{OrgID: orgID, ID: id})
		if err != nil {
			return err
		}
		err = fn(tx, place, &c)
		if err != nil {
			return err
		}
		return schedule(ctx, tx, c)
	})
}

// schedule stores a checkout, with when to look at it next.
func schedule(ctx context.Context, tx *db.Tx, c checkoutdb.Checkout) error {
	waiting, err := waitingRefunds(ctx, tx, c)
	if err != nil {
		return err
	}
	var wait time.Duration
	switch status, age := stripeapi.Status(c.Status), tx.Now().Sub(c.CreatedAt); {
	case len(waiting) > 0, status == stripeapi.Open && age < day:
		wait = recheckAfter
	case age > watchFor:
	case status == stripeapi.Processing:
		wait = time.Hour
	case status == stripeapi.Open, status == stripeapi.Done && c.Amount > 0:
		wait = day
	}
	return checkoutdb.New(tx).UpdateCheckout(ctx, checkoutdb.UpdateCheckoutParams{
		OrgID:    c.OrgID,
		ID:       c.ID,
		Status:   c.Status,
		IntentID: c.IntentID,
		CheckAt:  sql.NullTime{Time: tx.Now().Add(wait), Valid: wait > 0},
	})
}

func (s *Service) advance(
	ctx context.Context,
	tx *db.Tx,
	place access.Place,
	c *checkoutdb.Checkout,
	o stripeapi.Outcome,
	live bool,
) error {
	was := stripeapi.Status(c.Status)
	ended := was != stripeapi.Open && was != stripeapi.Processing
	if was == stripeapi.Done || o.Status == stripeapi.Open || (ended && o.Status != stripeapi.Done) {
		return nil
	}
	c.Status = string(o.Status)
	c.IntentID = o.Intent
	switch {
	case o.Status == stripeapi.Done && c.Amount == 0:
		return s.saveMethod(ctx, tx, *c, o.Saved)
	case o.Status == stripeapi.Done:
		return s.credit(ctx, tx, place, *c, o.Bank, live)
	case o.Status == stripeapi.Failed && c.Amount > 0 && c.AccountID.Valid:
		return s.notify.Send(ctx, tx, notify.Notice{
			Org:   place.ID,
			Topic: money.Topic,
			Title: msg.New("Your payment to {org} did not go through", msg.Text("org", place.Name)),
			Body: msg.New("The bank did not pay the {amount}, so it was not counted.",
				msg.Money("amount", c.Amount, c.Currency)),
			Action: msg.New("Pay another way"),
			Path:   place.Path("/payments"),
		}, c.AccountID.UUID)
	}
	return nil
}

func (s *Service) credit(
	ctx context.Context,
	tx *db.Tx,
	place access.Place,
	c checkoutdb.Checkout,
	bank, live bool,
) error {
	p := money.EntryDraft{Kind: money.Payment, Method: money.Card, Description: "Paid online"}
	if bank {
		p.Method = money.Bank
	}
	if !live {
		p.Description += ", in test mode"
	}
	q := checkoutdb.New(tx)
	shares, err := q.Shares(ctx, checkoutdb.SharesParams{OrgID: c.OrgID, CheckoutID: c.ID})
	if err != nil {
		return err
	}
	for i := range shares {
		var e money.Entry
		p.Amount = shares[i].Amount
		e, err = s.money.PostOnline(ctx, tx, place, byStripe, shares[i].PersonID, p)
		if err != nil {
			return err
		}
		err = q.SetShareEntry(ctx, checkoutdb.SetShareEntryParams{OrgID: c.OrgID, ID: shares[i].ID, EntryID: e.ID})
		if err != nil {
			return err
		}
	}
	return nil
}
