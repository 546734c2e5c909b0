// Package invitation brings someone onto a roster by a link that a leader sent them.
package invitation

import (
	"muster/internal/core/account"
	"muster/internal/core/roster"
	"muster/internal/feature/joining"
	"muster/internal/infra/db"
	"muster/internal/infra/mail"
)

// Service holds the use cases for invitations.
type Service struct {
	db       *db.DB
	outbox   *mail.Outbox
	accounts *account.Service
	roster   *roster.Service
	joining  *joining.Service
	baseURL  string
}

// New makes the service.
func New(
	d *db.DB, outbox *mail.Outbox, accounts *account.Service,
	people *roster.Service, requests *joining.Service, baseURL string,
) *Service {
	return &Service{db: d, outbox: outbox, accounts: accounts, roster: people, joining: requests, baseURL: baseURL}
}
