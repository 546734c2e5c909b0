package db

import (
	"fmt"
	"strings"
)

var sqliteTerms = scopeTerms{
	system:  "(SELECT system FROM scope)",
	org:     "(SELECT org FROM scope)",
	account: "(SELECT account FROM scope)",
	reach:   "(SELECT reach FROM scope)",
	tree:    "main.org_tree",
}

// sqliteViews shadows each fenced table with a view of the same name that shows
// only the rows of the connection's scope.
func sqliteViews() string {
	var ddl strings.Builder
	ddl.WriteString(`CREATE TEMP TABLE scope (system integer, org text, account text, reach integer);
		INSERT INTO scope (system) VALUES (0);`)
	for _, t := range Tables() {
		if read := t.rules(sqliteTerms, "fenced").read; read != "" {
			fmt.Fprintf(&ddl, "CREATE TEMP VIEW %[1]s AS SELECT * FROM main.%[1]s fenced WHERE %[2]s;", t.Name, read)
		}
	}
	for _, name := range readInBulk {
		fmt.Fprintf(
			&ddl,
			`CREATE TEMP VIEW %[1]s_below AS SELECT fenced.* FROM %[2]s tree CROSS
				JOIN main.%[1]s fenced ON fenced.org_id = tree.org_id
			WHERE tree.ancestor_id = %[3]s AND tree.shared >= %[4]s;`,
			name,
			sqliteTerms.tree,
			sqliteTerms.org,
			sqliteTerms.reach,
		)
	}
	return ddl.String()
}

// readInBulk lists the tables that have a second, narrower view, which a query asks for by
// writing "people /* below */". It shows only what Scope.Reach opens, and looks at the tree once
// for each organization instead of once for each row.
var readInBulk = []string{"people", "roles", "grants", "completions"}

// sqliteTriggers guard the real tables as PostgreSQL's policies do: rows outside
// the scope are passed over, and a row that would land outside it is refused.
func sqliteTriggers() string {
	const template = `
		CREATE TEMP TRIGGER %[1]s_insert BEFORE INSERT ON main.%[1]s WHEN %[2]s IS NOT TRUE
			BEGIN SELECT RAISE(ABORT, 'row of %[1]s is outside the scope'); END;
		CREATE TEMP TRIGGER %[1]s_update BEFORE UPDATE ON main.%[1]s BEGIN
			SELECT RAISE(IGNORE) WHERE %[3]s IS NOT TRUE;
			SELECT RAISE(ABORT, 'row of %[1]s is outside the scope') WHERE %[4]s IS NOT TRUE; END;
		CREATE TEMP TRIGGER %[1]s_delete BEFORE DELETE ON main.%[1]s WHEN %[3]s IS NOT TRUE
			BEGIN SELECT RAISE(IGNORE); END;`
	var ddl strings.Builder
	for _, t := range Tables() {
		if t.Fence != Global {
			before := t.rules(sqliteTerms, "OLD")
			after := t.rules(sqliteTerms, "NEW")
			fmt.Fprintf(&ddl, template, t.Name, after.insert, before.change, after.change)
		}
	}
	return ddl.String()
}
