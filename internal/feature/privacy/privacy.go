// Package privacy lets people take their data and leave, and deletes what has been kept long enough.
// It works from the lists of tables and of references to people, so that a new table is covered
// without being named here; that is why its SQL is not compiled by sqlc.
package privacy

import (
	"muster/internal/core/account"
	"muster/internal/core/notify"
	"muster/internal/core/roster"
	"muster/internal/infra/blob"
	"muster/internal/infra/db"
)

// Service holds the use cases.
type Service struct {
	db       *db.DB
	notify   *notify.Service
	accounts *account.Service
	files    *blob.Files
	roster   *roster.Service
}

// New makes the service.
func New(
	d *db.DB,
	notifier *notify.Service,
	accounts *account.Service,
	files *blob.Files,
	people *roster.Service,
) *Service {
	return &Service{db: d, notify: notifier, accounts: accounts, files: files, roster: people}
}
