// Package privacy lets people take their data and leave, and deletes what has been kept long enough.
// It works from the lists of tables and of references to people, so that a new table is covered
// without being named here; that is why its SQL is not compiled by sqlc.
package privacy

import (
	"context"
	"errors"
	"fmt"

	"github.com/google/uuid"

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
func New(d *db.DB, notifier *notify.Service, accounts *account.Service, files *blob.Files, people *roster.Service) *Service {
	return &Service{db: d, notify: notifier, accounts: accounts, files: files, roster: people}
}

// script runs statements until one fails, so that a long erasure reads straight through.
type script struct {
	ctx context.Context
	tx  *db.Tx
	err error
}

func (s *script) do(err error) {
	if s.err == nil {
		s.err = err
	}
}

func (s *script) exec(statement string, args ...any) {
	if s.err != nil {
		return
	}
	if _, err := s.tx.ExecContext(s.ctx, statement, args...); err != nil {
		s.err = fmt.Errorf("%s: %w", statement, err)
	}
}

// column returns the one column that a statement gives.
func column[T any](s *script, statement string, args ...any) (values []T) {
	if s.err != nil {
		return nil
	}
	rows, err := s.tx.QueryContext(s.ctx, statement, args...)
	if err != nil {
		s.err = fmt.Errorf("%s: %w", statement, err)
		return nil
	}
	defer rows.Close()
	for rows.Next() {
		var value T
		err = errors.Join(err, rows.Scan(&value))
		values = append(values, value)
	}
	s.do(errors.Join(err, rows.Err()))
	return values
}

func (s *script) ids(statement string, args ...any) []uuid.UUID {
	return column[uuid.UUID](s, statement, args...)
}

func (s *script) texts(statement string, args ...any) []string {
	return column[string](s, statement, args...)
}

// among tests a column against a db.IDList in parameter n.
func among(n int) string { return fmt.Sprintf("= ANY(string_to_array($%d::text, ',')::uuid[])", n) }

// holds tests for the text in parameter n, with no wildcards and the same case rules on both engines.
func holds(expression string, n int) string {
	return fmt.Sprintf("replace(%[1]s, $%[2]d::text, '') <> %[1]s", expression, n)
}
