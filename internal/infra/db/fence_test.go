package db_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/uuid"

	"muster/internal/infra/db"
	"muster/internal/infra/db/dbtest"
)

var errUndo = errors.New("undo")

// attempt runs a statement in a scope, undoes it, and returns the rows that it touched.
func attempt(t *testing.T, d *db.DB, scope db.Scope, statement string, args ...any) (touched int64, err error) {
	err = d.Write(t.Context(), scope, func(tx *db.Tx) error {
		result, err := tx.ExecContext(t.Context(), statement, args...)
		if err != nil {
			return err
		}
		touched, err = result.RowsAffected()
		return errors.Join(err, errUndo)
	})
	if errors.Is(err, errUndo) {
		return touched, nil
	}
	return 0, err
}

func count(t *testing.T, d *db.DB, scope db.Scope, query string, args ...any) int64 {
	t.Helper()
	n, err := db.ReadResult(t.Context(), d, scope, func(tx *db.Tx) (n int64, err error) {
		return n, tx.QueryRowContext(t.Context(), query, args...).Scan(&n)
	})
	if err != nil {
		t.Fatalf("%s: %v", query, err)
	}
	return n
}

func refusedByFence(err error) bool {
	return err != nil &&
		(strings.Contains(err.Error(), "outside the scope") || strings.Contains(err.Error(), "row-level security"))
}

// These hold an owner's column, or are the owners, yet anyone may read them.
var readByAll = []string{"organizations", "org_tree", "brands", "former_slugs"}

func TestEveryTableIsFenced(t *testing.T) {
	dbtest.Each(t, checkEveryTable)
}

func TestASuperuserIsFencedToo(t *testing.T) {
	t.Parallel()
	opts := asSuperuser(t, dbtest.Postgres(t))
	checkEveryTable(t, opts)
}

// checkEveryTable finds the tables in the database itself, and holds each to
// what its columns imply, whatever db.Tables() declares.
func checkEveryTable(t *testing.T, opts db.Options) {
	d := dbtest.Open(t, opts)
	tables := loosen(t, d, opts)
	mine := owners{org: db.NewID(), account: db.NewID()}
	theirs := owners{org: db.NewID(), account: db.NewID()}
	fenced := 0
	for _, table := range tables {
		scopes := table.scopes(mine)
		if len(scopes) == 0 {
			continue
		}
		fenced++
		plant(t, opts, table, mine, theirs)
		all := "SELECT count(*) FROM " + table.name
		touch := fmt.Sprintf("UPDATE public.%s SET %[2]s = %[2]s", table.name, table.columns[0].name)
		expect := func(what string, scope db.Scope, want int64) {
			seen := count(t, d, scope, all)
			if slices.Contains(readByAll, table.name) {
				seen = want
			}
			updated, updateErr := attempt(t, d, scope, touch)
			deleted, deleteErr := attempt(t, d, scope, "DELETE FROM public."+table.name)
			if seen != want || updated != want || deleted != want || updateErr != nil || deleteErr != nil {
				t.Errorf(
					"%s, %s: saw %d, updated %d (%v), deleted %d (%v); want %d",
					table.name,
					what,
					seen,
					updated,
					updateErr,
					deleted,
					deleteErr,
					want,
				)
			}
		}
		expect("no scope", db.Scope{}, 0)
		expect("a stranger's scope", db.Scope{Org: db.NewID(), Account: db.NewID(), Reach: db.SharesCounts}, 0)
		for column, scope := range scopes {
			expect("scope of its "+column, scope, 1)
			if !slices.Contains(readByAll, table.name) &&
				count(t, d, scope, all+" WHERE "+column+" IN ($1, $2)", theirs.org, theirs.account) != 0 {
				t.Errorf("%s: the row seen by %s is the other owner's", table.name, column)
			}
			_, err := attempt(t, d, scope, "UPDATE public."+table.name+" SET "+column+" = $1", db.NewID())
			if !refusedByFence(err) {
				t.Errorf("%s: giving a row away by %s: %v", table.name, column, err)
			}
			statement, args := table.insert(owners{org: db.NewID(), account: db.NewID()})
			if _, err := attempt(t, d, scope, statement, args...); !refusedByFence(err) {
				t.Errorf("%s: inserting another owner's row: %v", table.name, err)
			}
		}
		if scopes["org_id"].Org != uuid.Nil && scopes["account_id"].Account != uuid.Nil {
			statement, args := table.insert(owners{org: db.NewID(), account: mine.account})
			if _, err := attempt(t, d, scopes["account_id"], statement, args...); !refusedByFence(err) {
				t.Errorf("%s: an account put a row into a tenant: %v", table.name, err)
			}
		}
	}
	if fenced < 10 {
		t.Fatalf("found only %d fenced tables", fenced)
	}
}

func TestAReusedConnectionKeepsNoScope(t *testing.T) {
	dbtest.Each(t, func(t *testing.T, opts db.Options) {
		d := dbtest.Open(t, opts)
		id := db.NewID()
		scope := db.Scope{Account: id}
		all := `SELECT count(*) FROM accounts`
		uses := map[string]func() error{
			"commit": func() error {
				return d.Write(t.Context(), scope, func(tx *db.Tx) error {
					_, err := tx.ExecContext(t.Context(),
						`INSERT INTO public.accounts (id, email, name, password_hash, created_at)
							VALUES ($1, 'a', '', '', $2)`,
						id,
						tx.Now())
					return err
				})
			},
			"read": func() error { return d.Read(t.Context(), db.System(), func(*db.Tx) error { return nil }) },
			"rollback": func() error {
				_, err := attempt(t, d, db.System(), `DELETE FROM public.accounts`)
				return err
			},
		}
		for _, name := range []string{"commit", "read", "rollback"} {
			if err := uses[name](); err != nil {
				t.Fatal(err)
			}
			for _, pool := range d.PoolsOfOne() {
				var seen int
				if err := pool.QueryRowContext(t.Context(), all).Scan(&seen); err != nil || seen != 0 {
					t.Errorf("after a %s the connection saw %d rows: %v", name, seen, err)
				}
			}
		}
		if count(t, d, scope, all) != 1 {
			t.Error("the row is not there at all")
		}
		err := d.Read(t.Context(), scope, func(tx *db.Tx) error {
			_, err := tx.ExecContext(t.Context(), `DELETE FROM public.accounts`)
			return err
		})
		if err == nil || !strings.Contains(strings.ReplaceAll(err.Error(), "-", ""), "readonly") {
			t.Errorf("writing in a read: %v", err)
		}
	})
}

func TestReachOpensOnlyWhatIsSharedAndOnlyForReading(t *testing.T) {
	dbtest.Each(t, func(t *testing.T, opts db.Options) {
		d := dbtest.Open(t, opts)
		tables := loosen(t, d, opts)
		parent := db.NewID()
		open := db.NewID()
		private := db.NewID()
		unrelated := db.NewID()
		roles := tables[slices.IndexFunc(tables, func(table table) bool { return table.name == "roles" })]
		plant(t, opts, roles, owners{org: parent}, owners{org: open}, owners{org: private}, owners{org: unrelated})
		for child, shared := range map[uuid.UUID]db.Sharing{open: db.SharesEverything, private: db.SharesCounts} {
			outside(t, opts,
				`INSERT INTO public.org_tree (ancestor_id, org_id, depth, shared) VALUES ($1, $2, 1, $3)`,
				parent,
				child,
				shared)
		}
		for scope, want := range map[db.Scope]int64{
			{Org: parent}: 1, {Org: parent, Reach: db.SharesEverything}: 2, {Org: parent, Reach: db.SharesCounts}: 3,
			{Org: open, Reach: db.SharesCounts}: 1,
		} {
			deleted, err := attempt(t, d, scope, `DELETE FROM public.roles`)
			if seen := count(t, d, scope, `SELECT count(*) FROM roles`); seen != want || deleted != 1 || err != nil {
				t.Errorf("reach %d: saw %d, want %d; deleted %d, %v", scope.Reach, seen, want, deleted, err)
			}
		}
	})
}

func TestInheritedRowsAreReadFromBelowOnlyWhenShared(t *testing.T) {
	dbtest.Each(t, func(t *testing.T, opts db.Options) {
		d := dbtest.Open(t, opts)
		tables := loosen(t, d, opts)
		parent := db.NewID()
		child := db.NewID()
		unrelated := db.NewID()
		plant(t, opts,
			tables[slices.IndexFunc(tables, func(table table) bool { return table.name == "library_items" })],
			owners{org: parent},
			owners{org: unrelated})
		outside(t, opts,
			`INSERT INTO public.org_tree (ancestor_id, org_id, depth, shared) VALUES ($1, $2, 1, $3)`,
			parent,
			child,
			db.SharesCounts)
		for want, shared := range []bool{false, true} {
			err := d.Write(t.Context(), db.System(), func(tx *db.Tx) error {
				_, err := tx.ExecContext(t.Context(), `UPDATE public.library_items SET shared = $1`, shared)
				return err
			})
			if err != nil {
				t.Fatal(err)
			}
			deleted, err := attempt(t, d, db.Scope{Org: child}, `DELETE FROM public.library_items`)
			seen := count(t, d, db.Scope{Org: child}, `SELECT count(*) FROM library_items`)
			if seen != int64(want) || deleted != 0 ||
				err != nil {
				t.Errorf("shared %v: saw %d, deleted %d, %v", shared, seen, deleted, err)
			}
		}
	})
}

func TestStartUpRefusesWhatItCannotVouchFor(t *testing.T) {
	dbtest.Each(t, func(t *testing.T, opts db.Options) {
		dbtest.Open(t, opts)
		refuses := func(because string) {
			t.Helper()
			if _, err := db.Open(t.Context(), opts); err == nil || !strings.Contains(err.Error(), because) {
				t.Errorf("want a refusal about %q, got %v", because, err)
			}
		}
		outside(t, opts, `CREATE TABLE forgotten (org_id text)`)
		refuses(`"forgotten" has no declared fence`)
		outside(t, opts, `DROP TABLE forgotten`)
		if opts.URL != "" {
			outside(t, opts, `ALTER POLICY fence_read ON accounts USING (true)`)
			refuses("could not be proven")
			outside(t, opts, `ALTER TABLE accounts DISABLE ROW LEVEL SECURITY`)
			dbtest.Open(t, opts) // repairs it
		}
		outside(t, opts, `INSERT INTO goose_db_version (version_id, is_applied) VALUES (9999, TRUE)`)
		refuses("run the newer Muster")
	})
}
