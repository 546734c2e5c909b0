package db

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"sync"
	"time"

	"github.com/pressly/goose/v3"
	"github.com/riverqueue/river/riverdriver"
	"github.com/riverqueue/river/riverdriver/riversqlite"
)

const (
	sqliteCommon = "_busy_timeout=30000&_foreign_keys=1&_dqs=0&_pragma=temp_store(memory)&_pragma=secure_delete(on)"
	sqliteWriter = sqliteCommon +
		"&_journal_mode=WAL&_synchronous=FULL&_txlock=immediate" +
		"&_pragma=cache_size(-8000)&_pragma=wal_autocheckpoint(4000)"
	// The cache holds the indexes that a search of 10,000 organizations scans.
	sqliteReader = sqliteCommon + "&mode=ro&_pragma=cache_size(-3000)"
	// Times have a fixed width and are always in UTC, so that they compare as text.
	sqliteTime = "2006-01-02 15:04:05.000000"
)

var sqliteSchema = schema{
	dialect: goose.DialectSQLite3,
	translate: strings.NewReplacer(
		" uuid", " text", " timestamptz", " timestamp", " bytea", " blob", ` COLLATE "C"`, "",
	).Replace,
	listTables: `SELECT name FROM sqlite_schema WHERE type = 'table'`,
}

type sqliteEngine struct {
	translated sync.Map
	committer
}

func openSQLite(ctx context.Context, opts Options) (*DB, error) {
	path, err := filepath.Abs(opts.Path)
	if err != nil {
		return nil, err
	}
	// The file is made here so that it is private. SQLite gives its side files the same mode.
	if file, err := os.OpenFile(path, os.O_CREATE|os.O_EXCL, 0o600); err == nil {
		if err := file.Close(); err != nil {
			return nil, err
		}
	} else if !errors.Is(err, os.ErrExist) {
		return nil, err
	}
	uri := "file:" + (&url.URL{Path: filepath.ToSlash(path)}).EscapedPath() + "?"
	e := new(sqliteEngine)

	unfenced := sqlitePool(uri+sqliteWriter, "", 1)
	if err := errors.Join(migrate(ctx, unfenced, e, sqliteSchema), unfenced.Close()); err != nil {
		return nil, fmt.Errorf("open %s: %w", path, err)
	}
	return &DB{
		engine:  e,
		writer:  sqlitePool(uri+sqliteWriter, sqliteViews()+sqliteTriggers(), 1),
		readers: sqlitePool(uri+sqliteReader, sqliteViews(), max(4, runtime.GOMAXPROCS(0))),
	}, nil
}

func sqlitePool(dsn, setup string, size int) *sql.DB {
	pool := sql.OpenDB(sqliteConnector{dsn: dsn, setup: setup})
	pool.SetMaxOpenConns(size)
	pool.SetMaxIdleConns(size)
	return pool
}

func (*sqliteEngine) enter(ctx context.Context, tx *Tx, scope Scope, _ bool) error {
	if tx.conn != nil && !tx.begun {
		if _, err := tx.ExecContext(ctx, "BEGIN"); err != nil {
			return err
		}
	}
	_, err := tx.ExecContext(ctx, `UPDATE temp.scope SET system = $1, org = $2, account = $3, reach = nullif($4, 0)`,
		scope.system, Nullable(scope.Org), Nullable(scope.Account), int64(scope.Reach))
	return err
}

func (e *sqliteEngine) leave(ctx context.Context, tx *Tx) error {
	return e.enter(ctx, tx, Scope{}, false)
}

func (*sqliteEngine) readOptions() *sql.TxOptions { return nil }

func (*sqliteEngine) queueDriver(pool *sql.DB) riverdriver.Driver[*sql.Tx] {
	return riversqlite.New(pool)
}

var (
	// Casts only tell sqlc a parameter's type.
	postgresCast = regexp.MustCompile(`::\w+(\[\])?`)
	// This matches a query's test against an IDList, once its casts are gone.
	postgresList = regexp.MustCompile(`= ANY\(string_to_array\((\$\d+), ','\)\)`)
	// See readInBulk.
	belowMark = regexp.MustCompile(`(\w+) /\* below \*/`)
	// SQLite compiles a statement again for each value of a bare parameter that could
	// change its plan, such as that of a LIKE or a LIMIT. A unary plus hides the value.
	parameter = regexp.MustCompile(`\$\d+`)
)

const sqliteList = `IN (SELECT value FROM json_each('["' || replace(${1}, ',', '","') || '"]'))`

// adapt points writes past the views at the real tables, and rewrites times in place.
func (e *sqliteEngine) adapt(query string, args []any) string {
	for i, arg := range args {
		switch t := arg.(type) {
		case time.Time:
			args[i] = t.UTC().Format(sqliteTime)
		case sql.NullTime:
			if t.Valid {
				args[i] = t.Time.UTC().Format(sqliteTime)
			}
		}
	}
	if known, ok := e.translated.Load(query); ok {
		return known.(string)
	}
	adapted := keepPrepared + postgresCast.ReplaceAllString(strings.ReplaceAll(query, "public.", "main."), "")
	adapted = parameter.ReplaceAllString(postgresList.ReplaceAllString(adapted, sqliteList), "+$0")
	adapted = belowMark.ReplaceAllString(adapted, "${1}_below")
	e.translated.Store(query, adapted)
	return adapted
}
