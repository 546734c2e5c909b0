package db

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/stdlib"
)

// ErrNoSite means that Muster has never been run on the database.
var ErrNoSite = errors.New("there is no site")

// Direct is a database as it stands, neither migrated nor fenced. It is for an
// operator's commands, and never for a request.
type Direct struct {
	State

	pool   *sql.DB
	engine engine
	schema schema
}

// OpenDirect connects to a site's database, and changes nothing.
func OpenDirect(ctx context.Context, opts Options) (*Direct, error) {
	if _, err := os.Stat(opts.Path); opts.URL == "" && errors.Is(err, fs.ErrNotExist) {
		return nil, ErrNoSite
	}
	d, err := connect(opts, "_busy_timeout=30000")
	if err != nil {
		return nil, err
	}
	d.State, err = readState(ctx, d.pool, d.engine, d.schema)
	if err != nil {
		return nil, errors.Join(err, d.Close())
	}
	err = d.usable()
	if err != nil {
		return nil, errors.Join(err, d.Close())
	}
	if d.Schema == 0 {
		err = ErrNoSite
	}
	if err != nil {
		return nil, errors.Join(err, d.Close())
	}
	return d, nil
}

// CreateOld makes an empty site as an earlier Muster would have, to try upgrades on.
func CreateOld(ctx context.Context, opts Options, schema int64) error {
	if opts.URL == "" {
		if err := createPrivate(opts.Path); err != nil {
			return err
		}
	}
	d, err := connect(opts, "_journal_mode=WAL")
	if err != nil {
		return err
	}
	return errors.Join(migrateTo(ctx, d.pool, d.engine, d.schema, schema), d.Close())
}

func connect(opts Options, sqliteSettings string) (*Direct, error) {
	if opts.URL != "" {
		config, err := pgx.ParseConfig(opts.URL)
		if err != nil {
			// The parser's message may quote the password.
			return nil, errors.New(
				"the database URL is not valid: write it like postgres://user:password@host/database",
			)
		}
		if config.ConnectTimeout == 0 {
			config.ConnectTimeout = 10 * time.Second
		}
		return &Direct{
			pool:   stdlib.OpenDB(*config, afterConnect(`SET search_path = public`)),
			engine: new(postgresEngine),
			schema: postgresSchema,
		}, nil
	}
	path, err := filepath.Abs(opts.Path)
	if err != nil {
		return nil, err
	}
	pool, err := sql.Open("sqlite",
		"file:"+(&url.URL{Path: filepath.ToSlash(path)}).EscapedPath()+"?mode=rw&_dqs=0&_synchronous=FULL&"+
			sqliteSettings)
	return &Direct{pool: pool, engine: new(sqliteEngine), schema: sqliteSchema}, err
}

// Close releases every connection.
func (d *Direct) Close() error { return d.pool.Close() }

func isPostgres(e engine) bool {
	_, ok := e.(*postgresEngine)
	return ok
}

// Shared reports whether several replicas may be serving this database.
func (d *DB) Shared() bool { return isPostgres(d.engine) }

// Snapshot is the whole database at one moment.
type Snapshot struct {
	*sql.Tx
	Schema int64
	// Tables are Muster's own, as the catalog lists them.
	Tables []string

	engine engine
}

// Snapshot runs fn on every tenant's rows, without holding up the server.
func (d *Direct) Snapshot(ctx context.Context, fn func(Snapshot) error) (err error) {
	s := Snapshot{engine: d.engine}
	s.Tx, err = d.pool.BeginTx(ctx, d.engine.readOptions())
	if err != nil {
		return err
	}
	defer s.Rollback() //nolint:errcheck // it only read
	s.Tables, err = d.siteTables(ctx, s)
	if err != nil {
		return err
	}
	if isPostgres(d.engine) {
		// The lock makes a migration wait, as some kinds of migration would break the snapshot.
		_, err := s.ExecContext(ctx, seeEveryTenant+`; LOCK TABLE `+quoteAll(s.Tables)+` IN ACCESS SHARE MODE`)
		if err != nil {
			return err
		}
	}
	s.Schema, err = readSchema(ctx, s)
	if err != nil {
		return err
	}
	return fn(s)
}

// siteTables lists Muster's own tables, without those of the engine, the migration tool and the job queue.
func (d *Direct) siteTables(ctx context.Context, q Querier) ([]string, error) {
	names, err := queryStrings(ctx, q, d.schema.listTables)
	if err != nil {
		return nil, err
	}
	slices.Sort(names)
	return slices.DeleteFunc(names, func(name string) bool {
		return name == versionTable || name == restoreMark || strings.HasPrefix(name, "river_") ||
			strings.HasPrefix(name, "sqlite_")
	}), nil
}

func quoteAll(names []string) string {
	quoted := make([]string, len(names))
	for i, name := range names {
		quoted[i] = quote(name)
	}
	return strings.Join(quoted, ", ")
}

// Examine describes the database, and fails if a SQLite file is damaged.
func (d *Direct) Examine(ctx context.Context) (description string, err error) {
	query := `SELECT 'PostgreSQL ' || split_part(current_setting('server_version'), ' ', 1)`
	if !isPostgres(d.engine) {
		query = `SELECT 'SQLite ' || sqlite_version()`
		damage, err := queryStrings(ctx, d.pool, `PRAGMA quick_check(1)`)
		if err != nil {
			return "", err
		}
		if !slices.Equal(damage, []string{"ok"}) {
			return "", fmt.Errorf("the file is damaged: %s", strings.Join(damage, "; "))
		}
	}
	err = d.pool.QueryRowContext(ctx, query).Scan(&description)
	return fmt.Sprintf("%s, schema version %d", description, d.Schema), err
}

// Unfenced lists the tables whose row security someone has taken off. SQLite's
// fence is made anew on each connection, so it has none.
func (d *Direct) Unfenced(ctx context.Context) (names []string, err error) {
	if !isPostgres(d.engine) {
		return nil, nil
	}
	fenced, err := queryStrings(ctx, d.pool, `SELECT relname FROM pg_class WHERE relnamespace = 'public'::regnamespace
		AND relrowsecurity AND relforcerowsecurity
			AND (SELECT count(*) FROM pg_policy WHERE polrelid = pg_class.oid) = 4`)
	if err != nil {
		return nil, err
	}
	for _, t := range Tables() {
		if t.Fence != Global && !slices.Contains(fenced, t.Name) {
			names = append(names, t.Name)
		}
	}
	return names, nil
}
