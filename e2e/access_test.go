package e2e

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"muster/e2e/kit"
	"muster/internal/infra/db"
	"muster/internal/infra/db/dbtest"
)

// expectation is one line of the access table; testdata/access/README.md has its format.
type expectation struct {
	route, body string
	answers     []string
	signsOut    bool
}

func readAccessTable(t *testing.T) (table []expectation) {
	files, err := filepath.Glob("testdata/access/*.txt")
	if err != nil {
		t.Fatal(err)
	}
	for _, file := range files {
		text, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		var answers []string
		for line := range strings.Lines(string(text)) {
			switch words := strings.Fields(line); {
			case len(words) == 0 || words[0] == "#":
			case words[0] == "=":
				answers = words[1:]
			default:
				e := expectation{route: words[0] + " " + words[1], body: strings.Join(words[2:], " "), answers: answers}
				if e.body == "signs-out" {
					e.body, e.signsOut = "", true
				}
				table = append(table, e)
			}
		}
	}
	return table
}

func (e expectation) try(w world, u *kit.User) kit.Reply {
	route := w.fill(e.route)
	switch {
	case strings.HasPrefix(route, "GET "):
		return u.Raw(route, "", nil)
	case strings.Contains(route, " /api/"):
		return u.Call(route, cmp.Or(e.body, "{}"))
	default:
		return u.Raw(route, "application/x-www-form-urlencoded", []byte(e.body))
	}
}

func TestEveryRouteAnswersEachStandingAsListed(t *testing.T) {
	table := readAccessTable(t)
	kit.Each(t, func(t *testing.T, s *kit.Site) {
		var listed []string
		for _, e := range table {
			listed = append(listed, e.route)
			if !slices.Contains(s.Routes, e.route) {
				t.Errorf("%s is in the access table but is not a route", e.route)
			}
		}
		for _, route := range s.Routes {
			if !slices.Contains(listed, route) {
				t.Errorf("%s is missing from testdata/access", route)
			}
		}

		w := newWorld(s)
		w.church.Call("GET /people").Has(marker)
		log := w.church.Call("GET /audit").Has(marker).Body
		for i, e := range table {
			if i == len(table)-1 && w.church.Call("GET /audit").Body != log {
				t.Error("someone other than its admin changed the church")
			}
			for column, u := range w.users {
				isAdmin := u == w.church.Admin
				if isAdmin && !strings.HasPrefix(e.route, "GET ") {
					continue
				}
				reply := e.try(w, u)
				got := strconv.Itoa(reply.Status)
				want := strings.ReplaceAll(e.answers[column], "{slug}", w.church.Slug)
				if strings.HasPrefix(want, "/") && reply.Status == 303 {
					got, _, _ = strings.Cut(reply.Header.Get("Location"), "?")
				}
				if matched, _ := filepath.Match(want, got); !matched {
					t.Errorf(
						"%s as %s: got %s %s, want %s",
						e.route,
						columns[column],
						got,
						reply.Header.Get("Location"),
						want,
					)
				}
				givenCode := strings.Contains(e.route, "{code}")
				if !isAdmin && (reply.Shows(marker) || (!givenCode && reply.Shows(w.church.Code))) {
					t.Errorf("%s leaks to %s:\n%s", e.route, columns[column], reply.Body)
				}
				if e.signsOut && u.Email != "" {
					u.SignIn()
				}
			}
		}
	})
}

// An admin who names their own organization with another's record is the likeliest slip.
func TestAnotherTenantsRecordIsNotFoundUnderOnesOwnSlug(t *testing.T) {
	table := readAccessTable(t)
	kit.Each(t, func(t *testing.T, s *kit.Site) {
		w := newWorld(s)
		outsider := w.users[slices.Index(columns, "outsider")]
		w.church.Slug = "other-church"
		for _, e := range table {
			if !strings.Contains(e.route, "{slug}") || strings.Count(e.route, "{") < 2 {
				continue
			}
			if reply := e.try(w, outsider); reply.Status != 404 || reply.Shows(marker) {
				t.Errorf("%s: %d\n%.300s", e.route, reply.Status, reply.Body)
			}
		}
	})
}

// The access table can find a leak only where there is something to leak.
func TestTheAccessTableHasASampleOfEachExportedTable(t *testing.T) {
	t.Parallel()
	// Only their own features' tests fill these. A new table gets a sample instead of a place here.
	withoutRows := []string{
		"checkout_returns", "completions", "consents", "distinct_pairs", "erasure_answers", "event_changes",
		"field_values", "former_slugs", "looks", "past_periods", "removed_guardians", "request_messages", "responses",
		"rsvps", "safety_settings", "sites", "unsubscribes",
	}
	s := kit.Start(t, dbtest.SQLite(t))
	newWorld(s)
	for _, table := range db.Tables() {
		if !table.In(db.OrgExport) || slices.Contains(withoutRows, table.Name) {
			continue
		}
		if s.Count("SELECT count(*) FROM "+table.Name) == 0 {
			t.Errorf("the church of the access table has nothing in %s: append to samples", table.Name)
		}
	}
}
