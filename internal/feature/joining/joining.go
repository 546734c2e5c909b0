// Package joining leads an account out of limbo by a request to join an organization, which a leader decides.
package joining

import (
	"context"

	"github.com/google/uuid"

	"muster/internal/core/account"
	"muster/internal/core/notify"
	"muster/internal/core/roster"
	"muster/internal/infra/db"
	"muster/internal/infra/jobs"
)

// Service holds the use cases for joining.
type Service struct {
	// AfterRefusal runs in the transaction that rejects or withdraws a request to join an organization.
	AfterRefusal func(context.Context, *db.Tx, uuid.UUID) error

	db       *db.DB
	queue    *jobs.Queue
	notify   *notify.Service
	accounts *account.Service
	roster   *roster.Service
	baseURL  string
}

// New makes the service and registers its job.
func New(
	d *db.DB, queue *jobs.Queue, notifier *notify.Service,
	accounts *account.Service, people *roster.Service, baseURL string,
) *Service {
	s := &Service{db: d, queue: queue, notify: notifier, accounts: accounts, roster: people, baseURL: baseURL}
	jobs.Handle(queue, s.remindQueued)
	return s
}
