package e2e

import (
	"fmt"
	"strconv"
	"testing"
	"time"

	"muster/e2e/kit"
	"muster/internal/infra/db"
)

// A small roster's ties are read whole, and a large one's are looked up. Both must give the same page.
func TestARosterPageNamesFamilyWhateverTheRostersSize(t *testing.T) {
	kit.Each(t, func(t *testing.T, s *kit.Site) {
		church := s.Church()
		wren := church.Add(child("Wren", "Aaron"))
		for _, name := range []string{"Aaron", "Zimmer"} {
			church.Call(
				"PUT /people/" + wren + "/guardians/" + church.Add(obj{"first_name": "Pat", "last_name": name}),
			).Want(204)
		}
		addMany := func(statement string) {
			err := s.DB.Write(t.Context(), db.System(), func(tx *db.Tx) error {
				_, err := tx.ExecContext(t.Context(), statement)
				return err
			})
			if err != nil {
				t.Fatal(err)
			}
		}
		for n := range 50 {
			addMany(
				fmt.Sprintf(
					`INSERT INTO public.people (org_id, id, first_name, last_name, email, email_verified, phone, child,
						sort_name, search_text, joined_at)
				SELECT org_id, '%s', 'Sam', 'Young', '', FALSE, '', %t, 'young sam', '', joined_at FROM people
					WHERE id = '%s'`,
					db.NewID(),
					n%2 == 0,
					wren,
				),
			)
		}
		check := func(guardiansOfSam int) {
			t.Helper()
			church.Call("GET /people").
				Is("items.#", "50", "items.0.children.#.name", `["Wren Aaron"]`, "items.1.guardians.#.name",
					`["Pat Aaron","Pat Zimmer"]`,
					"items.1.roles.#", "0", "items.2.roles.#.name", `["Admin"]`, "items.3.guardians.#",
					strconv.Itoa(guardiansOfSam), "items.48.children.#", strconv.Itoa(guardiansOfSam))
		}
		check(0)
		addMany(
			`INSERT INTO public.guardianships (org_id, child_id, guardian_id) SELECT c.org_id, c.id, g.id
				FROM people c, people g
			WHERE c.last_name = 'Young' AND c.child AND g.last_name = 'Young' AND NOT g.child`,
		)
		check(25)
	})
}

func TestAReportsGrowthCountsWhoWasThereAtEachMonthsEnd(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		start := time.Date(time.Now().Year()+1, time.January, 15, 12, 0, 0, 0, time.UTC)
		s.Clock.Set(start)
		diocese := s.Church()
		pat := s.Register("Pat Lee")
		a := suborg(diocese, "Alpha")
		b := suborg(diocese, "Beta")
		deep := suborg(b, "Gamma")
		inMonth := func(n int) {
			s.Clock.Set(start.AddDate(0, n, 0))
			diocese.Admin.SignIn()
			pat.SignIn()
		}
		first := a.Admit(pat)
		wren := deep.Add(child("Wren", "Abbott"))
		inMonth(1)
		second := deep.Admit(pat)
		inMonth(2)
		a.Call("DELETE /people/" + first).Want(204)
		deep.Call("DELETE /people/" + wren).Want(204)
		inMonth(3)
		deep.Call("DELETE /people/" + second).Want(204)
		inMonth(4)
		a.Admit(pat)

		diocese.Call("GET /report").
			Is("growth.#.members", "[0,0,0,0,0,0,0,3,3,2,1,2]", "growth.7.month", start.Format("2006-01"),
				"total.members", "2", "total.children", "0", "branches.#.members", "[2,1]")
	})
}
