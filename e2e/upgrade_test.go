package e2e

import (
	"database/sql"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"muster/e2e/kit"
	"muster/internal/infra/backup"
	"muster/internal/infra/blob"
	"muster/internal/infra/clock"
	"muster/internal/infra/db"
	"muster/internal/infra/db/dbtest"
	"muster/internal/infra/secret"
)

// storedRows counts each table's rows, outside the fence. A migration that moves rows on purpose must say so here.
func storedRows(t *testing.T, path string) (counts map[string]int, newest time.Time) {
	raw, err := sql.Open("sqlite", path)
	if err != nil {
		t.Fatal(err)
	}
	defer raw.Close()
	var names string
	err = raw.QueryRowContext(t.Context(), `SELECT group_concat(name) FROM sqlite_schema WHERE type = 'table'
		AND name NOT LIKE 'river%' AND name NOT LIKE 'sqlite%'
			AND name NOT IN ('goose_db_version', 'leases', 'throttles')`).Scan(&names)
	counts = map[string]int{}
	for name := range strings.SplitSeq(names, ",") {
		var n int
		if err == nil {
			err = raw.QueryRowContext(t.Context(), "SELECT count(*) FROM "+name).Scan(&n)
		}
		counts[name] = n
	}
	if err == nil {
		err = raw.QueryRowContext(t.Context(), `SELECT created_at FROM accounts ORDER BY id DESC LIMIT 1`).Scan(&newest)
	}
	if err != nil {
		t.Fatal(err)
	}
	return counts, newest
}

func TestEveryReleasedDataFolderOpensWhole(t *testing.T) {
	folders, _ := filepath.Glob("testdata/sites/0*")
	if len(folders) == 0 {
		t.Fatal("there is no data folder to open")
	}
	for _, original := range folders {
		t.Run(filepath.Base(original), func(t *testing.T) {
			t.Parallel()
			t.Run("sqlite", func(t *testing.T) { upgradeInPlace(t, copyFolder(t, original)) })
			t.Run("postgres", func(t *testing.T) {
				wantTheDemo(t, copyFolder(t, original).upgrade(dbtest.Postgres(t)))
			})
		})
	}
}

func upgradeInPlace(t *testing.T, old release) {
	before, made := storedRows(t, old.Database.Path)
	// It starts on the day that it was made, so that nothing has expired.
	old.Database.Clock = new(clock.Clock)
	old.Database.Clock.Set(made)
	s := kit.Start(t, old.Database, serving(old.Site))
	after, _ := storedRows(t, old.Database.Path)
	for name, n := range before {
		if after[name] < n {
			t.Errorf("%s has %d rows of %d", name, after[name], n)
		}
	}
	wantTheDemo(t, s)
}

func TestEachKeptDataFolderIsOfTheSchemaThatItIsNamedAfter(t *testing.T) {
	t.Parallel()
	for _, folder := range must(filepath.Glob("testdata/sites/0*")) {
		raw := must(sql.Open("sqlite", copyFolder(t, folder).Database.Path))
		version := selectAll(t, raw, `SELECT max(version_id) FROM goose_db_version`)[0][0]
		if err := raw.Close(); err != nil {
			t.Fatal(err)
		}
		if got := fmt.Sprintf("%04d", version); got != filepath.Base(folder) {
			t.Errorf("%s holds schema %s", folder, got)
		}
	}
}

// release is a copy of the last released data folder, which a test adds rows and files to before it is upgraded.
type release struct {
	t *testing.T
	backup.Site
}

func copyRelease(t *testing.T) release { return copyFolder(t, "testdata/sites/0016") }

func copyFolder(t *testing.T, original string) release {
	folder := t.TempDir()
	if err := os.CopyFS(folder, os.DirFS(original)); err != nil {
		t.Fatal(err)
	}
	return release{t: t, Site: backup.Site{
		Database:  db.Options{Path: filepath.Join(folder, "muster.db")},
		Files:     blob.Disk(filepath.Join(folder, "files")),
		SecretKey: must(secret.ReadKey(filepath.Join(folder, "secret.key"))),
	}}
}

// exec runs a statement that must change one row.
func (r release) exec(statement string, args ...any) {
	r.t.Helper()
	raw := must(sql.Open("sqlite", r.Database.Path))
	defer raw.Close()
	if changed := must(must(raw.ExecContext(r.t.Context(), statement, args...)).RowsAffected()); changed != 1 {
		r.t.Fatalf("%d rows were changed by %s", changed, statement)
	}
}

// upgrade moves the site to a database of either engine, and starts it on the day that it was made.
func (r release) upgrade(database db.Options) *kit.Site {
	_, made := storedRows(r.t, r.Database.Path)
	database.Clock = new(clock.Clock)
	database.Clock.Set(made)
	site := restore(r.t, backUp(r.t, r.Site), database, r.Files)
	// A backup holds off the deleting of files for two more minutes, also in its restored copy.
	if err := dbtest.Open(r.t, database).Leases().Set(r.t.Context(), blob.KeepLease, "", 0); err != nil {
		r.t.Fatal(err)
	}
	s := kit.Start(r.t, database, serving(site))
	s.AwaitFirstSweep()
	return s
}

func wantTheDemo(t *testing.T, s *kit.Site) {
	as := func(login string) *kit.User { return demoLogin(s, login) }
	troop := kit.Org{Slug: "troop-123", Admin: as("carmen.diaz@example.org")}
	parent := as("tasha.brooks@example.org")
	troop.Call("GET /people?q=nunez").Is("items.0.first_name", "Zoë")
	troop.Call("GET /clearances").Is(`items.#(name=="Dana Whitlock").clearances.0.state`, "lapsed")
	parent.Call(troop.Route("GET /money/accounts")).Is("items.#.balance", "[0,3500,7500]")
	as("maya.brooks").Call(troop.Route("GET /memories")).Has("before sunset")
	// The stand-in has never heard of this key, so its refusal shows that the stored one was read.
	troop.Call("POST /money/stripe/test").Want(409).Has("does not accept")
	files := strings.Count(unzip(t, troop.Call("POST /export")).Body, "\nfiles/0")
	if files != 9 {
		t.Errorf("the troop has %d files, want 9", files)
	}
	for _, u := range []*kit.User{troop.Admin, parent, as("miriam.cho@example.org")} {
		crawl(t, u, 1)
	}
}
