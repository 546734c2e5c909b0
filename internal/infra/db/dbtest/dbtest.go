// Package dbtest gives tests an empty database of their own on each engine.
package dbtest

import (
	"context"
	"database/sql"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	_ "github.com/jackc/pgx/v5/stdlib" // the driver that makes and drops databases

	"muster/internal/infra/db"
)

// ClusterVariable holds a superuser's URL for a throwaway cluster. make test sets it.
const ClusterVariable = "MUSTER_TEST_POSTGRES"

// Each runs test in parallel on SQLite and on PostgreSQL.
func Each(t *testing.T, test func(*testing.T, db.Options)) {
	t.Helper()
	t.Parallel()
	t.Run("sqlite", func(t *testing.T) {
		t.Parallel()
		test(t, SQLite(t))
	})
	t.Run("postgres", func(t *testing.T) {
		t.Parallel()
		test(t, Postgres(t))
	})
}

// SQLite names a file that does not exist yet.
func SQLite(t *testing.T) db.Options {
	return db.Options{Path: filepath.Join(t.TempDir(), "muster.db")}
}

// migratedSQLite is the content of a database with every migration and nothing else. It is made once.
var migratedSQLite = sync.OnceValues(func() ([]byte, error) {
	folder, err := os.MkdirTemp("", "muster-migrated")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(folder)
	path := filepath.Join(folder, "muster.db")
	d, err := db.Open(context.Background(), db.Options{Path: path})
	if err != nil {
		return nil, err
	}
	if err := d.Close(); err != nil {
		return nil, err
	}
	return os.ReadFile(path)
})

// Premigrate spares a new SQLite database its migrations, which are most of what starting a site costs.
// It leaves alone a file that exists, and PostgreSQL.
func Premigrate(t *testing.T, opts db.Options) {
	t.Helper()
	if _, err := os.Stat(opts.Path); opts.URL != "" || err == nil {
		return
	}
	content, err := migratedSQLite()
	if err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(opts.Path, content, 0o600); err != nil {
		t.Fatal(err)
	}
}

// Postgres makes a database owned by an ordinary role, as an operator would.
func Postgres(t *testing.T) db.Options {
	t.Helper()
	cluster := os.Getenv(ClusterVariable)
	if cluster == "" {
		Skip(t, "no PostgreSQL: install the postgresql package and run make test")
	}
	address, err := url.Parse(cluster)
	if err != nil {
		t.Fatal(err)
	}
	name := "test_" + strings.ReplaceAll(db.NewID().String(), "-", "")
	Exec(t, cluster, "CREATE ROLE "+name+" LOGIN", "CREATE DATABASE "+name+" OWNER "+name)
	t.Cleanup(func() { Exec(t, cluster, "DROP DATABASE "+name+" WITH (FORCE)", "DROP ROLE "+name) })
	address.User = url.User(name)
	address.Path = "/" + name
	return db.Options{URL: address.String()}
}

// Exec runs statements on PostgreSQL, outside Muster.
func Exec(t *testing.T, url string, statements ...string) {
	t.Helper()
	pool, err := sql.Open("pgx", url)
	if err != nil {
		t.Fatal(err)
	}
	defer pool.Close()
	for _, statement := range statements {
		if _, err := pool.ExecContext(context.Background(), statement); err != nil {
			t.Fatalf("%s: %v", statement, err)
		}
	}
}

// Open migrates the database and closes it when the test ends.
func Open(t *testing.T, opts db.Options) *db.DB {
	t.Helper()
	d, err := db.Open(t.Context(), opts)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if err := d.Close(); err != nil {
			t.Error(err)
		}
	})
	return d
}

// Skip passes over a test that this machine cannot run, except in CI.
func Skip(t *testing.T, why string) {
	t.Helper()
	if os.Getenv("CI") != "" {
		t.Fatal("in CI a skip is a failure: " + why)
	}
	t.Skip(why)
}
