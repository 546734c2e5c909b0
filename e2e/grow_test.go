package e2e

import (
	"database/sql"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/uuid"

	"muster/internal/infra/db"
)

// storedTable is one table of a SQLite file, as the file itself describes it.
type storedTable struct {
	name    string
	columns []string
	// key is the primary key; unique are the other columns that two rows can't share.
	key, unique []string
	rows        [][]any
}

func selectAll(t *testing.T, pool *sql.DB, query string, args ...any) (all [][]any) {
	t.Helper()
	rows, err := pool.Query(query, args...)
	if err != nil {
		t.Fatal(err)
	}
	defer rows.Close()
	columns, _ := rows.Columns() // it fails only once the rows are closed
	for rows.Next() {
		row := make([]any, len(columns))
		into := make([]any, len(columns))
		for i := range row {
			into[i] = &row[i]
		}
		if err := rows.Scan(into...); err != nil {
			t.Fatal(err)
		}
		all = append(all, row)
	}
	if err := rows.Err(); err != nil {
		t.Fatal(err)
	}
	return all
}

// readTables reads every table that belongs to a tenant or an account, or whose rows have IDs.
func readTables(t *testing.T, pool *sql.DB) (tables []storedTable) {
	names := func(query, table string) (list []string) {
		for _, row := range selectAll(t, pool, query, table) {
			list = append(list, row[0].(string))
		}
		return list
	}
	for _, declared := range db.Tables() {
		s := storedTable{name: declared.Name}
		s.columns = names(`SELECT name FROM pragma_table_info(?)`, s.name)
		s.key = names(`SELECT name FROM pragma_table_info(?) WHERE pk`, s.name)
		s.unique = names(
			`SELECT min(c.name) FROM pragma_index_list(?) i, pragma_index_info(i.name) c
				WHERE i."unique" AND i.origin <> 'pk' GROUP BY i.name HAVING count(*) = 1`,
			s.name,
		)
		if declared.Fence != db.Global || slices.Contains(s.key, "id") {
			// The plus keeps the driver from reading a time as anything but its text.
			s.rows = selectAll(t, pool, fmt.Sprintf(`SELECT +"%s" FROM %s`, strings.Join(s.columns, `", +"`), s.name))
			tables = append(tables, s)
		}
	}
	return tables
}

// growEveryList makes every list longer, knowing nothing of what the lists are. Each record
// gets a twin, and each row is copied for every mix of the records that it names and their
// twins: so a trip gains places, a person gains trips, and a parent gains children.
// Tables that are added later grow with no change here.
func growEveryList(t *testing.T, pool *sql.DB) {
	tables := readTables(t, pool)
	twins := map[any]any{}
	for _, s := range tables {
		if id := slices.Index(s.columns, "id"); id >= 0 {
			for _, row := range s.rows {
				twins[row[id]] = db.NewID().String()
			}
		}
	}
	tx, err := pool.Begin()
	if err != nil {
		t.Fatal(err)
	}
	for _, s := range tables {
		insert, err := tx.Prepare(
			fmt.Sprintf(`INSERT OR IGNORE INTO %s VALUES (?%s)`, s.name, strings.Repeat(", ?", len(s.columns)-1)),
		)
		if err != nil {
			t.Fatal(err)
		}
		for _, row := range s.rows {
			for _, copied := range s.copies(row, twins) {
				if _, err := insert.Exec(copied...); err != nil {
					t.Fatalf("copy a row of %s: %v", s.name, err)
				}
			}
		}
	}
	if err := tx.Commit(); err != nil {
		t.Fatal(err)
	}
}

func (s storedTable) copies(row []any, twins map[any]any) (copies [][]any) {
	if s.name == "org_tree" { // a twin is a new leaf beside its original
		if row[0] == row[1] {
			return [][]any{{twins[row[0]], twins[row[1]], row[2], row[3]}}
		}
		return [][]any{{row[0], twins[row[1]], row[2], row[3]}}
	}
	var references []int
	for i, column := range s.columns {
		// A row stays in its organization, and an organization under its parent.
		if text, ok := row[i].(string); ok && twins[text] != nil && column != "id" && column != "org_id" &&
			s.name != "organizations" {
			references = append(references, i)
		}
	}
	all := 1<<len(references) - 1
	for mix := all; mix >= 0; mix-- {
		copied := slices.Clone(row)
		for bit, i := range references {
			if mix>>bit&1 == 1 {
				copied[i] = twins[row[i]]
			}
		}
		for i, column := range s.columns {
			switch text, isText := row[i].(string); {
			case column == "id" && mix == all:
				copied[i] = twins[row[i]]
			case column == "id":
				copied[i] = db.NewID().String()
			case isText && slices.Contains(s.unique, column) && uuid.Validate(text) != nil:
				copied[i] = fmt.Sprintf("twin%d-%s", mix, text)
			}
		}
		copies = append(copies, copied)
	}
	return copies
}
