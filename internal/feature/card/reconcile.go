package card

import (
	"context"
	"errors"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/feature/card/carddb"
	"muster/internal/infra/db"
	"muster/internal/infra/fault"
)

type reconcileJob struct{}

func (reconcileJob) Kind() string { return "card.reconcile" }

type checkJob struct {
	Org uuid.UUID `json:"org"`
	ID  uuid.UUID `json:"id"`
}

func (checkJob) Kind() string { return "card.check" }

// Reconcile catches up, in every tenant, on what no webhook or failed call has settled.
func (s *Service) Reconcile(ctx context.Context) error {
	var orgs []uuid.UUID
	due, err := db.Get(ctx, s.db, db.System(), func(tx *db.Tx) (due []carddb.Checkout, err error) {
		if orgs, err = carddb.New(tx).OrgsWithStrays(ctx); err != nil {
			return nil, err
		}
		return carddb.New(tx).DueCheckouts(ctx, tx.Now())
	})
	for _, c := range due {
		err = errors.Join(err, s.change(ctx, c.OrgID, c.ID, func(tx *db.Tx, _ access.Place, _ *carddb.Checkout) error {
			return s.queue.Enqueue(ctx, tx, checkJob{c.OrgID, c.ID})
		}))
	}
	for _, org := range orgs {
		err = errors.Join(err, s.db.Write(ctx, db.Scope{Org: org}, func(tx *db.Tx) error { return s.DropStrays(ctx, tx, org) }))
	}
	return err
}

// check looks first, so that a refund which Stripe did take is not sent again after its idempotency key has expired.
func (s *Service) check(ctx context.Context, job checkJob, _ bool) error {
	err := s.sync(ctx, job.Org, job.ID)
	if err == nil {
		err = s.sendRefunds(ctx, job.Org, job.ID)
	}
	return leaveToReconcile(err)
}

// leaveToReconcile ends a job that Stripe refused or did not answer. The next round queues it again.
func leaveToReconcile(err error) error {
	if fault.Is(err, fault.Internal) {
		return err
	}
	return nil
}
