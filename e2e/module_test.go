package e2e

import (
	"database/sql"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"muster/e2e/kit"
	"muster/internal/infra/db"
	"muster/internal/infra/db/dbtest"
)

// schema is the migrated database, outside the fence.
type schema struct {
	t   *testing.T
	raw *sql.DB
}

func openSchema(t *testing.T) schema {
	database := dbtest.SQLite(t)
	dbtest.Open(t, database)
	raw := must(sql.Open("sqlite", database.Path))
	t.Cleanup(func() { _ = raw.Close() })
	return schema{t: t, raw: raw}
}

func (s schema) list(query string, args ...any) []string {
	var values []string
	for _, row := range selectAll(s.t, s.raw, query, args...) {
		values = append(values, fmt.Sprint(row[0]))
	}
	return values
}

func (s schema) columns(table db.Table) []string {
	return s.list(`SELECT name FROM pragma_table_info(?)`, table.Name)
}

func TestEveryColumnIsClassifiedOnce(t *testing.T) {
	t.Parallel()
	s := openSchema(t)
	for _, table := range db.Tables() {
		declared := slices.Concat(table.ExportedColumns(), table.Secrets, table.Internal)
		stored := s.columns(table)
		for _, column := range stored {
			if !slices.Contains(declared, column) {
				t.Errorf("%s.%s is not classified: add it to one list of its table in module.go", table.Name, column)
			}
		}
		for i, column := range declared {
			if !slices.Contains(stored, column) || slices.Contains(declared[:i], column) {
				t.Errorf("module.go lists %s.%s twice, or no migration makes it", table.Name, column)
			}
		}
	}
}

func TestEveryColumnThatPointsAtAPersonIsDeclared(t *testing.T) {
	t.Parallel()
	s := openSchema(t)
	for _, table := range db.Tables() {
		inSchema := s.list(`SELECT "from" FROM pragma_foreign_key_list(?1) WHERE "table" = 'people' AND "to" = 'id'
			UNION SELECT name FROM pragma_table_info(?1)
			WHERE name LIKE '%person_id' OR name IN ('child_id', 'guardian_id', 'subject_id') ORDER BY 1`, table.Name)
		var declared []string
		for _, column := range table.People {
			declared = append(declared, column.Name)
			s.checkUniqueWith(table, column)
		}
		slices.Sort(declared)
		if !slices.Equal(declared, inSchema) {
			t.Errorf("%s points at people by %q: list just those under People in module.go", table.Name, inSchema)
		}
	}
}

// checkUniqueWith makes sure that a merge cannot break a unique index.
func (s schema) checkUniqueWith(table db.Table, column db.PersonColumn) {
	keys := s.list(`SELECT (SELECT group_concat(name, ' ') FROM pragma_index_info(i.name))
		FROM pragma_index_list(?) i WHERE i."unique"`, table.Name)
	for _, key := range keys {
		if !slices.Contains(strings.Fields(key), column.Name) {
			continue
		}
		others := slices.DeleteFunc(strings.Fields(key), func(c string) bool {
			return c == "org_id" || c == column.Name
		})
		if column.UniqueWith == nil || !slices.Equal(others, column.UniqueWith) {
			s.t.Errorf("%s is unique by (%s): set UniqueWith to %q in module.go", table.Name, key, others)
		}
	}
}

func TestErasureReachesAllPersonalText(t *testing.T) {
	t.Parallel()
	var privacy strings.Builder
	for name, text := range sources(t, ".go") {
		if path.Dir(name) == "feature/privacy" && path.Base(name) != "module.go" {
			privacy.WriteString(text)
		}
	}
	for _, table := range db.Tables() {
		if table.ErasedByPrivacy && !strings.Contains(privacy.String(), table.Name) {
			t.Errorf("feature/privacy has no code for %s, although its module.go says so", table.Name)
		}
		goesWithAccount := table.Fence == db.Personal || table.Fence == db.Both
		for _, text := range table.PersonalText {
			goesWithPerson := slices.ContainsFunc(table.People, func(column db.PersonColumn) bool {
				return !column.KeptOnErasure || slices.Contains(column.BlankedOnErasure, text)
			})
			if !goesWithPerson && !goesWithAccount && !table.ErasedByPrivacy {
				t.Errorf("no erasure reaches %s.%s: give its table a column under People", table.Name, text)
			}
		}
	}
}

func features() []string {
	var names []string
	for _, folder := range must(os.ReadDir("../internal/feature")) {
		// The first is a library for other features, and the second reads the modules.
		if name := folder.Name(); name != "form" && name != "todo" {
			names = append(names, name)
		}
	}
	return names
}

func TestEveryFeatureHasItsNounInEveryLayer(t *testing.T) {
	t.Parallel()
	for _, name := range features() {
		for _, pattern := range []string{
			"internal/feature/NOUN/module.go",
			"internal/api/NOUN.go",
			"internal/web/NOUN",
			"e2e/testdata/access/NOUN.txt",
			"e2e/NOUN_test.go",
		} {
			file := strings.ReplaceAll(pattern, "NOUN", name)
			if _, err := os.Stat(filepath.Join("..", file)); err != nil {
				t.Errorf("the feature %s needs %s", name, file)
			}
		}
	}
}

func TestEveryFeatureIsBuiltAndListed(t *testing.T) {
	t.Parallel()
	site := kit.Start(t, dbtest.SQLite(t), kit.WithoutJobs)
	set := reflect.ValueOf(site.Set).Elem()
	wiring := string(must(os.ReadFile("../internal/service/service.go")))
	files := sources(t, ".go")
	fieldOf := map[string]string{}
	for field, value := range set.Fields() {
		if field.Type.Kind() != reflect.Pointer {
			continue
		}
		fieldOf[field.Type.Elem().PkgPath()] = field.Name
		if value.IsNil() {
			t.Errorf("service.New does not build %s", field.Name)
		}
	}
	for _, name := range features() {
		field, isInSet := fieldOf["muster/internal/feature/"+name]
		if !isInSet {
			t.Errorf("feature/%s has no field in service.Set", name)
		} else if !strings.Contains(wiring, "\ts."+field+".Module(),") {
			t.Errorf("feature/%s is not listed in Set.Modules", name)
		}
		// The router hands the set to every page, so the linter's rule on imports would not see this.
		for file, text := range files {
			if path.Dir(file) == "web/page" && strings.Contains(text, "."+field+".") {
				t.Errorf("%s calls feature/%s: pass that in from web/web.go", file, name)
			}
		}
	}
}

func TestEveryAreaIsRouted(t *testing.T) {
	t.Parallel()
	files := sources(t, ".go")
	isListed := func(area string) bool {
		return regexp.MustCompile(`\t(web)?` + area + `\.Routes\(r`).MatchString(files["web/web.go"])
	}
	for name, text := range files {
		folder := path.Dir(name)
		isArea := path.Dir(folder) == "web" && strings.Contains(text, "\nfunc Routes(r *page.Router")
		if isArea && !isListed(path.Base(folder)) {
			t.Errorf("%s is not listed in web/web.go", folder)
		}
	}
	var api strings.Builder
	for name, text := range files {
		if path.Dir(name) == "api" {
			api.WriteString(text)
		}
	}
	for line := range strings.Lines(api.String()) {
		declaration, isMethod := strings.CutPrefix(line, "func (api *API) ")
		group, takesNothing := strings.CutSuffix(declaration, "() {\n")
		if isMethod && takesNothing && !strings.Contains(api.String(), "\tapi."+group+"()\n") {
			t.Errorf("api.%s is not listed in api/api.go", group)
		}
	}
}

func TestAPersonsRowsAreInTheirDownloadUnlessListedHere(t *testing.T) {
	t.Parallel()
	whyNot := map[string]string{
		"aliases":           "it only serves matching",
		"audit_entries":     "it is about what others did",
		"distinct_pairs":    "it names another person",
		"former_ids":        "it only serves the logs",
		"import_changes":    "it is working state for undoing",
		"invitations":       "it holds another adult's address",
		"past_guardians":    "it names another person",
		"reminders_sent":    "it is working state",
		"removed_guardians": "it names another person",
	}
	for _, table := range db.Tables() {
		if len(table.People) > 0 && table.In(db.PersonExport) == (whyNot[table.Name] != "") {
			t.Errorf("%s must either have db.PersonExport in its module.go, or a reason here", table.Name)
		}
	}
}
