package main

import (
	"go/ast"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
)

func rulesBrokenBy(t *testing.T, body string) []string {
	const before = `package db
		import "errors"
		type Queries struct{ a, b int }
		func (Queries) Insert() error { return errors.New("") }
		func (Queries) CheckName() error { return nil }
		func f(q Queries, n int) (err error) {`
	positions := token.NewFileSet()
	file, err := parser.ParseFile(positions, "f.go", before+body+"\nreturn }", 0)
	if err != nil {
		t.Fatal(err)
	}
	info := &types.Info{Types: map[ast.Expr]types.TypeAndValue{}, Uses: map[*ast.Ident]types.Object{}}
	config := types.Config{Importer: importer.Default()}
	if _, err := config.Check("db", positions, []*ast.File{file}, info); err != nil {
		t.Fatal(err)
	}
	var broken []string
	for node := range ast.Preorder(file) {
		if rule := brokenRule(info, "db", node); rule != "" {
			broken = append(broken, rule)
		}
	}
	return broken
}

func TestEachRuleFindsItsSlipAndNothingElse(t *testing.T) {
	wantFor := map[string]string{
		`q = Queries{1, 2}`:                     "name each field",
		`_ = []*Queries{{1, 2}}`:                "name each field",
		`q = Queries{a: 1}; _ = []int{1}`:       "",
		`if q.a = 1; n > 0 {}`:                  "move the assignment",
		`if err = q.Insert(); err != nil {}`:    "",
		`err = errors.Join(err, q.Insert())`:    "return at each error",
		`err = errors.Join(err, q.CheckName())`: "",
	}
	for body, want := range wantFor {
		got := strings.Join(rulesBrokenBy(t, body), "\n")
		if !strings.HasPrefix(got, want) || (want == "" && got != "") {
			t.Errorf("%s: got %q, want %q", body, got, want)
		}
	}
}

func TestLongLinesCountTabsAndLeaveOutTags(t *testing.T) {
	fits := strings.Repeat("é", maxColumns)
	files := fstest.MapFS{
		"fits.go":            {Data: []byte(fits)},
		"tag.go":             {Data: []byte("\tName string `doc:\"" + fits + "\"`")},
		"wide.templ":         {Data: []byte("\n\t" + strings.Repeat("x", maxColumns-3))},
		"migrations/old.sql": {Data: []byte(fits + fits)},
	}
	got, err := longLines(files)
	want := []string{"wide.templ:2: break this line at 120 columns"}
	if err != nil || !slices.Equal(got, want) {
		t.Errorf("got %q and %v, want %q", got, err, want)
	}
}
