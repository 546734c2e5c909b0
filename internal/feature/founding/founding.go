// Package founding makes new organizations, at once or after the platform admin has approved them.
package founding

import (
	"muster/internal/core/notify"
	"muster/internal/feature/invitation"
	"muster/internal/infra/db"
	"muster/internal/infra/jobs"
)

// Service holds the use cases for founding.
type Service struct {
	db          *db.DB
	queue       *jobs.Queue
	notify      *notify.Service
	invitations *invitation.Service
}

// New makes the service and registers its job.
func New(d *db.DB, queue *jobs.Queue, notifier *notify.Service, invitations *invitation.Service) *Service {
	s := &Service{db: d, queue: queue, notify: notifier, invitations: invitations}
	jobs.Handle(queue, s.announceProposal)
	return s
}
