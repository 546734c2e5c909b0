package db_test

import (
	"database/sql"
	"fmt"
	"net/url"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/google/uuid"

	"muster/internal/infra/db"
	"muster/internal/infra/db/dbtest"
)

type owners struct{ org, account uuid.UUID }

type column struct{ name, kind string }

// table is what the database's own catalog says of one.
type table struct {
	name    string
	columns []column
}

// owner returns whose a column says that the row is.
func (t table) owner(c column, o owners) (uuid.UUID, db.Scope) {
	switch {
	case c.name == "org_id", c.name == "id" && t.name == "organizations":
		return o.org, db.Scope{Org: o.org}
	case c.name == "account_id", c.name == "id" && t.name == "accounts":
		return o.account, db.Scope{Account: o.account}
	}
	return db.NewID(), db.Scope{}
}

// scopes maps each owner's column to the scope that should reach the row.
func (t table) scopes(o owners) map[string]db.Scope {
	scopes := map[string]db.Scope{}
	for _, c := range t.columns {
		if _, scope := t.owner(c, o); scope != (db.Scope{}) {
			scopes[c.name] = scope
		}
	}
	return scopes
}

// insert makes up a row of any table.
func (t table) insert(o owners) (string, []any) {
	var names, marks []string
	var args []any
	for i, c := range t.columns {
		var value any
		value, _ = t.owner(c, o)
		switch kind := strings.ToLower(c.kind); {
		case strings.Contains(kind, "int"):
			value = 1
		case strings.Contains(kind, "bool"):
			value = false
		case strings.Contains(kind, "time"):
			value = time.Now()
		}
		names = append(names, c.name)
		marks = append(marks, fmt.Sprint("$", i+1))
		args = append(args, value)
	}
	return fmt.Sprintf(
		"INSERT INTO public.%s (%s) VALUES (%s)",
		t.name,
		strings.Join(names, ", "),
		strings.Join(marks, ", "),
	), args
}

func asSuperuser(t *testing.T, opts db.Options) db.Options {
	cluster, err := url.Parse(os.Getenv(dbtest.ClusterVariable))
	if err != nil {
		t.Fatal(err)
	}
	address, err := url.Parse(opts.URL)
	if err != nil {
		t.Fatal(err)
	}
	address.User = cluster.User
	return db.Options{URL: address.String()}
}

// unfenced connects as someone with the database's keys would.
func unfenced(t *testing.T, opts db.Options) *sql.DB {
	driver := "sqlite"
	source := opts.Path + "?_pragma=ignore_check_constraints(1)"
	if opts.URL != "" {
		driver, source = "pgx", asSuperuser(t, opts).URL
	}
	pool, err := sql.Open(driver, source)
	if err != nil {
		t.Fatal(err)
	}
	return pool
}

func outside(t *testing.T, opts db.Options, statement string, args ...any) {
	t.Helper()
	pool := unfenced(t, opts)
	defer pool.Close()
	if opts.URL == "" {
		statement = strings.ReplaceAll(statement, "public.", "")
	}
	if _, err := pool.ExecContext(t.Context(), statement, args...); err != nil {
		t.Fatalf("%s: %v", statement, err)
	}
}

// plant leaves one row of the table for each owner, and no others.
func plant(t *testing.T, opts db.Options, table table, each ...owners) {
	outside(t, opts, "DELETE FROM public."+table.name)
	for _, o := range each {
		statement, args := table.insert(o)
		outside(t, opts, statement, args...)
	}
}

// loosen lists the tables, and lets made-up rows ignore foreign keys.
func loosen(t *testing.T, d *db.DB, opts db.Options) (tables []table) {
	query := `SELECT s.name, c.name, c.type FROM sqlite_schema s, pragma_table_info(s.name) c WHERE s.type = 'table'
		ORDER BY s.name, c.cid`
	if opts.URL != "" {
		query = `SELECT table_name, column_name, data_type FROM information_schema.columns WHERE table_schema = 'public'
			ORDER BY table_name, ordinal_position`
		outside(t, opts, `DO $$ DECLARE c record; BEGIN
			FOR c IN SELECT conrelid::regclass AS t, conname FROM pg_constraint
				WHERE contype IN ('f', 'c') AND connamespace = 'public'::regnamespace LOOP
				EXECUTE format('ALTER TABLE %s DROP CONSTRAINT %I', c.t, c.conname);
			END LOOP; END $$`)
	} else if _, err := d.PoolsOfOne()[0].ExecContext(
		t.Context(),
		`PRAGMA foreign_keys = OFF; PRAGMA ignore_check_constraints = ON`,
	); err != nil {
		t.Fatal(err)
	}
	pool := unfenced(t, opts)
	defer pool.Close()
	rows, err := pool.QueryContext(t.Context(), query)
	if err != nil {
		t.Fatal(err)
	}
	defer rows.Close()
	for rows.Next() {
		var name string
		var c column
		if err := rows.Scan(&name, &c.name, &c.kind); err != nil {
			t.Fatal(err)
		}
		if len(tables) == 0 || tables[len(tables)-1].name != name {
			tables = append(tables, table{name: name})
		}
		tables[len(tables)-1].columns = append(tables[len(tables)-1].columns, c)
	}
	if err := rows.Err(); err != nil {
		t.Fatal(err)
	}
	return tables
}
