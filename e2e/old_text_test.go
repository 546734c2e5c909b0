package e2e

import (
	"database/sql"
	"slices"
	"strings"
	"testing"

	"muster/e2e/kit"
	"muster/internal/infra/db"
	"muster/internal/infra/db/dbtest"
)

const demoPassword = "sample lantern meadow"

// eachUpgraded runs test on each engine, against the demo as schema 16 stored it, on the day that it was made.
// The statements change the old rows before they are migrated.
func eachUpgraded(t *testing.T, test func(*testing.T, *kit.Site), statements ...string) {
	dbtest.Each(t, func(t *testing.T, database db.Options) {
		old := copyRelease(t)
		raw := must(sql.Open("sqlite", old.Database.Path))
		defer raw.Close()
		for _, statement := range statements {
			if _, err := raw.ExecContext(t.Context(), statement); err != nil {
				t.Fatalf("%s: %v", statement, err)
			}
		}
		s := old.upgrade(database)
		// What has come due is done first, so that it cannot pass for the test's own change.
		s.SweepAfter(0)
		s.AwaitJobs()
		test(t, s)
	})
}

// demoUser signs in as one of the demo's people.
func demoUser(s *kit.Site, name string) *kit.User {
	u := demoLogin(s, kit.EmailOf(name))
	u.Name = name
	return u
}

// demoLogin signs in to the demo's API and pages.
func demoLogin(s *kit.Site, login string) *kit.User {
	u := s.Visitor()
	u.Name, u.Email = login, login
	u.Token = u.Call("POST /api/sessions", obj{"email": login, "password": demoPassword}).Want(201).Str("token")
	u.Send("/login", "email", login, "password", demoPassword).Want(303)
	return u
}

func deleteDemoUser(u *kit.User) {
	u.Call("POST /api/me/deletion", obj{"current_password": demoPassword}).Want(204)
}

func TestTextFromAnEarlierReleaseStillShows(t *testing.T) {
	eachUpgraded(t, func(_ *testing.T, s *kit.Site) {
		troop := kit.Org{Slug: "troop-123", Admin: demoUser(s, "Carmen Diaz")}
		tasha := demoUser(s, "Tasha Brooks")
		looks := troop.Route("GET /people/" + troop.Call("GET /people?q=maya").Str("items.0.id") + "/looks")
		inboxOf(tasha).Has("Receipt for Maya Brooks", "$40, recorded by Carmen Diaz.")

		takeName(troop.Admin, "Carmen Quince")
		troop.Call("GET /audit?q=quince+accepted").Want(200).Is(
			"items.#.summary", `["Carmen Quince accepted a document of Maya Brooks"]`,
			"items.0.detail", "Lakeside camp: Insurance card")
		tasha.Call(looks).Want(200).Is(`items.#(viewer=="Carmen Quince").what`, "opened their record").Lacks("Diaz")
	})
}

func TestAnUpgradeFindsTheAccountBehindEachStoredName(t *testing.T) {
	eachUpgraded(t, func(t *testing.T, s *kit.Site) {
		for _, c := range []struct{ table, name, id string }{
			{table: "clearances", name: "recorded_by", id: "recorder_id"},
			{table: "consents", name: "recorded_by", id: "recorder_id"},
			{table: "consents", name: "revoked_by", id: "revoker_id"},
			{table: "inquiries", name: "answered_by", id: "answerer_id"},
			{table: "join_requests", name: "decided_by", id: "decider_id"},
			{table: "ledger_entries", name: "author_name", id: "author_id"},
			{table: "money_decisions", name: "author_name", id: "author_id"},
			{table: "request_messages", name: "leader_name", id: "leader_id"},
		} {
			rows := `SELECT count(*) FROM ` + c.table + ` t WHERE `
			named := s.Count(rows + c.name + ` NOT IN ('', 'Muster', 'Stripe')`)
			found := s.Count(rows + c.id + ` IS NOT NULL`)
			right := s.Count(rows + c.id + ` = (SELECT a.id FROM accounts a WHERE a.name = t.` + c.name + `)`)
			if named == 0 || found != named || right != named {
				t.Errorf("%s.%s: %d rows name an account, %d have an ID, %d the right one",
					c.table, c.name, named, found, right)
			}
		}
	}, `UPDATE consents SET revoked_at = created_at, revoked_by = 'Tasha Brooks'`)
}

func TestTextFromAnEarlierReleaseIsErased(t *testing.T) {
	eachUpgraded(t, func(_ *testing.T, s *kit.Site) {
		troop := kit.Org{Slug: "troop-123", Admin: demoUser(s, "Carmen Diaz")}
		tasha := demoUser(s, "Tasha Brooks")
		maya := troop.Call("GET /people?q=maya").Str("items.0.id")

		tasha.Call(troop.Route("POST /people/"+maya+"/deletion"), obj{"name": "Maya Brooks"}).Want(204)
		s.WantNoTrace("Maya Brooks")

		// A parent, a leader, someone who is moving, two who only asked to join, and one who asked for a troop.
		leavers := []string{"Tasha Brooks", "Daniel Okafor", "Isaac Mwangi", "Colin Webb", "Jen Carter", "Hal Jensen"}
		for _, name := range leavers {
			leaver := demoUser(s, name)
			takeName(leaver, "Some Other Name")
			deleteDemoUser(leaver)
			s.WantNoTrace(name, leaver.Email)
		}
		troop.Call("GET /money").Want(200).Is(`people.#(name=="Former member").balance`, "3500")
		inboxOf(troop.Admin).Has("Former member reported a payment for Ivy Brooks-Tan", "Victor Tan asked to join")
	})
}

// wantUntouched checks that a change leaves a text wherever it was kept.
func wantUntouched(t *testing.T, s *kit.Site, text string, change func()) {
	t.Helper()
	before := s.Traces(text)
	if len(before) == 0 {
		t.Fatalf("%q is kept nowhere", text)
	}
	change()
	after := s.Traces(text)
	for _, trace := range before {
		at := slices.Index(after, trace)
		if at < 0 {
			t.Errorf("no longer kept in %s", trace)
			continue
		}
		after = slices.Delete(after, at, at+1)
	}
	for _, trace := range after {
		t.Errorf("now also kept in %s", trace)
	}
}

func TestANameTakenAfterAnUpgradeErasesNoOldText(t *testing.T) {
	for _, name := range []string{"Dana Whitlock", "Winter cookies"} {
		t.Run(name, func(t *testing.T) {
			eachUpgraded(t, func(t *testing.T, s *kit.Site) {
				wantUntouched(t, s, name, func() {
					victor := demoUser(s, "Victor Tan")
					takeName(victor, name)
					deleteDemoUser(victor)
				})
				s.WantNoTrace("Victor Tan")
			})
		})
	}
}

func TestANameTakenBeforeAnUpgradeErasesNoOldTextOfOthers(t *testing.T) {
	for name, want := range map[string]string{
		"Carmen Diaz":   "$40, recorded by Carmen Diaz.",
		"Lakeside camp": "Lakeside camp: Insurance card",
	} {
		first, last, _ := strings.Cut(name, " ")
		t.Run(name, func(t *testing.T) {
			eachUpgraded(t, func(t *testing.T, s *kit.Site) {
				troop := kit.Org{Slug: "troop-123", Admin: demoUser(s, "Carmen Diaz")}
				deleteDemoUser(demoUser(s, "Victor Tan"))

				s.WantNoTrace("Victor Tan")
				accepted := troop.Call("GET /audit?q=accepted+document").Want(200).Is("items.0.actor", "Carmen Diaz")
				if read := accepted.Body + inboxOf(demoUser(s, "Tasha Brooks")).Body; !strings.Contains(read, want) {
					t.Errorf("%q is gone from %s", want, read)
				}
				if n := s.Count(`SELECT count(*) FROM clearances WHERE recorded_by = 'Carmen Diaz'`); n != 2 {
					t.Errorf("she is the recorder of %d clearances, want 2", n)
				}
			},
				`UPDATE people SET first_name = '`+first+`', last_name = '`+last+`' WHERE first_name = 'Victor'`,
				`UPDATE accounts SET name = '`+name+`' WHERE name = 'Victor Tan'`)
		})
	}
}
