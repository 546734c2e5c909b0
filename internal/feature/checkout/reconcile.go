package checkout

import (
	"context"
	"errors"
	"maps"
	"slices"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/feature/checkout/checkoutdb"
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

// Reconcile catches up, in every tenant, on what a missed webhook or a failed call to Stripe left unsettled.
func (s *Service) Reconcile(ctx context.Context) error {
	var due []checkoutdb.Checkout
	var withUnused []uuid.UUID
	err := s.db.Read(ctx, db.System(), func(tx *db.Tx) (err error) {
		due, err = checkoutdb.New(tx).DueCheckouts(ctx, tx.Now())
		if err != nil {
			return err
		}
		withUnused, err = checkoutdb.New(tx).OrgsWithUnusedMethods(ctx)
		return err
	})
	if err != nil {
		return err
	}
	// The two jobs have transactions of their own, and neither waits on the other's success.
	checksErr := s.queueChecks(ctx, due)
	removalErr := s.db.WriteEach(ctx, withUnused, func(tx *db.Tx, org uuid.UUID) error {
		return s.RemoveUnusedMethods(ctx, tx, org)
	})
	return errors.Join(checksErr, removalErr)
}

// queueChecks gives each checkout a write of its own, so that one that fails holds up no other.
func (s *Service) queueChecks(ctx context.Context, due []checkoutdb.Checkout) error {
	byOrg := map[uuid.UUID][]uuid.UUID{}
	for _, c := range due {
		byOrg[c.OrgID] = append(byOrg[c.OrgID], c.ID)
	}
	return db.EachOrg(ctx, slices.Collect(maps.Keys(byOrg)), func(org uuid.UUID) error {
		var failures []error
		for _, id := range byOrg[org] {
			err := s.change(ctx, org, id, func(tx *db.Tx, _ access.Place, _ *checkoutdb.Checkout) error {
				return s.queue.Enqueue(ctx, tx, checkJob{Org: org, ID: id})
			})
			failures = append(failures, err)
		}
		return errors.Join(failures...)
	})
}

// check syncs before it sends refunds, so that one which Stripe did take is not sent again after its idempotency key
// has expired.
func (s *Service) check(ctx context.Context, job checkJob, _ bool) error {
	err := s.sync(ctx, job.Org, job.ID)
	if err != nil {
		return leaveToReconcile(err)
	}
	err = s.sendRefunds(ctx, job.Org, job.ID)
	return leaveToReconcile(err)
}

// leaveToReconcile ends a job that Stripe refused or did not answer. The next round queues it again.
func leaveToReconcile(err error) error {
	if fault.Is(err, fault.Internal) {
		return err
	}
	return nil
}
