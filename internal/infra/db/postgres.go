package db

import (
	"context"
	"database/sql"
	"encoding/binary"
	"errors"
	"fmt"
	"strconv"
	"time"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgtype"
	"github.com/jackc/pgx/v5/stdlib"
	"github.com/pressly/goose/v3"
	"github.com/riverqueue/river/riverdriver"
	"github.com/riverqueue/river/riverdriver/riverdatabasesql"
)

const (
	postgresPoolSize = 16
	// setupLock makes replicas that start together migrate one after another.
	setupLock = 0x6d7573746572
)

var postgresSchema = schema{
	dialect:    goose.DialectPostgres,
	translate:  func(ddl string) string { return ddl },
	listTables: `SELECT tablename FROM pg_tables WHERE schemaname = 'public'`,
}

// postgresEngine runs as role, which is "none" when the login is already bound by policies.
type postgresEngine struct{ role string }

func openPostgres(ctx context.Context, opts Options) (*DB, error) {
	config, err := pgx.ParseConfig(opts.URL)
	if err != nil {
		// The parser's message may quote the password.
		return nil, errors.New("the database URL is not valid: write it like postgres://user:password@host/database")
	}
	if config.ConnectTimeout == 0 {
		config.ConnectTimeout = 10 * time.Second
	}
	e := new(postgresEngine)
	owner := stdlib.OpenDB(*config, afterConnect(`SET search_path = public`))
	if err := errors.Join(e.setUp(ctx, owner), owner.Close()); err != nil {
		return nil, fmt.Errorf("open PostgreSQL: %w", err)
	}
	pool := stdlib.OpenDB(*config, afterConnect(`SET search_path = public; SET ROLE `+e.role))
	pool.SetMaxOpenConns(postgresPoolSize)
	pool.SetMaxIdleConns(postgresPoolSize)
	return &DB{engine: e, writer: pool, readers: pool}, nil
}

func afterConnect(statements string) stdlib.OptionOpenDB {
	return stdlib.OptionAfterConnect(func(ctx context.Context, conn *pgx.Conn) error {
		conn.TypeMap().RegisterType(&pgtype.Type{
			Name: "timestamptz", OID: pgtype.TimestamptzOID, Codec: &pgtype.TimestamptzCodec{ScanLocation: time.UTC},
		})
		_, err := conn.Exec(ctx, statements)
		return err
	})
}

func (e *postgresEngine) setUp(ctx context.Context, owner *sql.DB) error {
	lock, err := owner.BeginTx(ctx, nil)
	if err != nil {
		return err
	}
	defer lock.Rollback() //nolint:errcheck // it only holds the lock
	if _, err := lock.ExecContext(ctx, `SELECT pg_advisory_xact_lock($1)`, setupLock); err != nil {
		return err
	}
	if err := migrate(ctx, owner, e, postgresSchema); err != nil {
		return err
	}
	if err := installPolicies(ctx, owner); err != nil {
		return err
	}
	e.role, err = restrictedRole(ctx, owner)
	return err
}

// enter sets the scope and role for this transaction alone, so that a pooled connection keeps neither. A write also
// waits for other writes to the same organization or account.
func (e *postgresEngine) enter(ctx context.Context, tx *Tx, scope Scope, lock bool) error {
	const set = `SELECT set_config('role', $1, true), set_config('muster.system', $2, true),
		set_config('muster.org', $3, true), set_config('muster.account', $4, true), set_config('muster.reach', $5,
			true),
		pg_advisory_xact_lock($6::bigint), pg_advisory_xact_lock($7::bigint)`
	system, reach := "", ""
	if scope.system {
		system = "on"
	}
	if scope.Reach > 0 {
		reach = strconv.Itoa(int(scope.Reach))
	}
	if tx.conn != nil && !tx.begun {
		// A single round trip allows no parameters. That is safe, as each value is an ID, a number or a fixed word.
		const begin = `BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY; SET LOCAL ROLE %s; SET LOCAL muster.system = ` +
			`'%s';
			SET LOCAL muster.org = '%s'; SET LOCAL muster.account = '%s'; SET LOCAL muster.reach = '%s'`
		_, err := tx.ExecContext(ctx,
			fmt.Sprintf(begin, e.role, system, setting(scope.Org), setting(scope.Account), reach))
		return err
	}
	_, err := tx.ExecContext(ctx, set, e.role, system, setting(scope.Org), setting(scope.Account), reach,
		lockKey(scope.Org, lock), lockKey(scope.Account, lock))
	return err
}

func setting(id uuid.UUID) string {
	if id == uuid.Nil {
		return ""
	}
	return id.String()
}

// lockKey uses an ID's random half. NULL takes no lock.
func lockKey(id uuid.UUID, lock bool) sql.NullInt64 {
	return sql.NullInt64{Int64: int64(binary.BigEndian.Uint64(id[8:]) >> 1), Valid: lock && id != uuid.Nil}
}

func (*postgresEngine) leave(context.Context, *Tx) error { return nil }

func (*postgresEngine) adapt(query string, _ []any) string { return query }

// readOptions gives a read one snapshot, as it has on SQLite.
func (*postgresEngine) readOptions() *sql.TxOptions {
	return &sql.TxOptions{ReadOnly: true, Isolation: sql.LevelRepeatableRead}
}

func (*postgresEngine) queueDriver(pool *sql.DB) riverdriver.Driver[*sql.Tx] {
	return riverdatabasesql.New(pool)
}
