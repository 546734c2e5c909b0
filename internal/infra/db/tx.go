package db

import (
	"context"
	"database/sql"
	"errors"
	"time"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5/pgconn"
	"modernc.org/sqlite"
	sqlitecodes "modernc.org/sqlite/lib"
)

// Tx is a fenced transaction. Generated query packages take it as their DBTX.
type Tx struct {
	raw    *sql.Tx
	engine engine
	now    time.Time
	scope  Scope
	writes bool
}

// Now is the one time at which everything in this transaction happens.
func (tx *Tx) Now() time.Time { return tx.now }

// Within runs fn in another scope, and then returns to this one. It is for reading.
func (tx *Tx) Within(ctx context.Context, scope Scope, fn func() error) error {
	if err := tx.engine.enter(ctx, tx, scope, false); err != nil {
		return err
	}
	if err := fn(); err != nil {
		return err
	}
	return tx.engine.enter(ctx, tx, tx.scope, false)
}

// Lock makes an exclusive system write also take its turn in one organization.
func (tx *Tx) Lock(ctx context.Context, org uuid.UUID) error {
	if !tx.writes || !tx.scope.system {
		return nil
	}
	return tx.engine.enter(ctx, tx, Scope{Org: org, system: true}, true)
}

// Raw is for the job queue, which writes its own tables in the same transaction.
func (tx *Tx) Raw() *sql.Tx { return tx.raw }

// ExecContext runs a statement written for PostgreSQL on either engine.
func (tx *Tx) ExecContext(ctx context.Context, query string, args ...any) (sql.Result, error) {
	return tx.raw.ExecContext(ctx, tx.engine.adapt(query, args), args...)
}

// QueryContext runs a query written for PostgreSQL on either engine.
func (tx *Tx) QueryContext(ctx context.Context, query string, args ...any) (*sql.Rows, error) {
	return tx.raw.QueryContext(ctx, tx.engine.adapt(query, args), args...)
}

// QueryRowContext is QueryContext for at most one row.
func (tx *Tx) QueryRowContext(ctx context.Context, query string, args ...any) *sql.Row {
	return tx.raw.QueryRowContext(ctx, tx.engine.adapt(query, args), args...)
}

// PrepareContext completes sqlc's interface. Connections already keep their
// statements prepared, and one prepared here would skip the adapter.
func (*Tx) PrepareContext(context.Context, string) (*sql.Stmt, error) {
	return nil, errors.ErrUnsupported
}

// IsMissing reports whether a query for one row found none.
func IsMissing(err error) bool { return errors.Is(err, sql.ErrNoRows) }

// OrMissing replaces "no such row" with an error that says which.
func OrMissing(err, missing error) error {
	if IsMissing(err) {
		return missing
	}
	return err
}

// IsDuplicate reports whether a write broke a unique constraint.
func IsDuplicate(err error) bool {
	if e, ok := errors.AsType[*sqlite.Error](err); ok {
		return e.Code() == sqlitecodes.SQLITE_CONSTRAINT_UNIQUE || e.Code() == sqlitecodes.SQLITE_CONSTRAINT_PRIMARYKEY
	}
	return postgresCode(err) == "23505"
}

func isDeadlock(err error) bool { return postgresCode(err) == "40P01" }

func postgresCode(err error) string {
	if e, ok := errors.AsType[*pgconn.PgError](err); ok {
		return e.Code
	}
	return ""
}
