package e2e

import (
	"strings"
	"testing"

	"muster/e2e/kit"
)

func TestAMergeCarriesOverEverythingThatPointsAtAPerson(t *testing.T) {
	kit.Each(t, func(t *testing.T, s *kit.Site) {
		church := s.Church()
		parent := s.Register("Jen Carter")
		const file = "Name,Born,Phone,Shirt\nLiz Carter,2020-03-04,217-555-0102,S\nJennifer Carter,,217-555-0103,"
		church.Call("POST /fields", obj{"name": "Shirt"}).Want(201)
		old := church.Add(obj{
			"first_name": "Elizabeth",
			"last_name":  "Carter",
			"child":      true,
			"phone":      "217 555 0101",
			"address":    "1 Test St",
		})
		admitParent(parent, church, old)
		id := imported(church, file).Str("id")
		twin := findPerson(church, "5550102").Str("id")
		jennifer := findPerson(church, "jennifer").Str("id")
		group := church.Call("POST /groups", obj{"name": "Owls"}).Str("id")
		ids := stock(s, church, parent, old, group, "zz")
		church.Call("PUT /trips/" + ids["trips"] + "/people/" + twin).Want(200)
		church.Call("PUT /groups/" + group + "/people/" + old).Want(204)
		church.Call("PUT /people/" + twin + "/guardians/" + jennifer).Want(204)
		church.Call("POST /money/accounts/"+twin+"/entries", obj{"kind": "payment", "amount": 30, "method": "cash"}).
			Want(201)
		const facts = "entries.#.[id,amount,description,created_at]"
		before := church.Call("GET /money/accounts/" + old).Str(facts)

		church.Call("GET /duplicates").Is("items.#.other.first_name", `["Liz","Jennifer"]`).Has("Similar names")
		church.Call("GET /duplicates/"+twin+"/"+old).Is(`parts.#(key=="phone").other`, "(217) 555-0101", "obstacle", "")
		church.Call("POST /duplicates/"+twin+"/"+old+"/merge", obj{"take": []string{"shoe"}}).Refuses("take", "shoe")
		church.Admin.Send(
			church.Path("/admin-portal/duplicates/"+twin+"/"+old),
			"take_first_name",
			"other",
			"take_phone",
			"other",
		).Follow().
			Has("now one")
		church.Call("POST /duplicates/"+jennifer+"/"+parent.PersonIn(church)+"/merge", obj{}).Want(204)

		church.Call("GET /people/" + old).Want(404)
		church.Call("GET /people/"+twin).Is("first_name", "Elizabeth", "phone", "+12175550101", "birthdate",
			"2020-03-04", "address", "1 Test St", "fields.0.value", "S", "guardians.#.id", `["`+jennifer+`"]`)
		account := parent.Call(church.Route("GET /money/accounts/" + twin)).Want(200)
		if sum(account, "entries.#.amount") != 70 || !strings.Contains(account.Str(facts), before[1:len(before)-1]) {
			t.Errorf("the entries were %s and are %s", before, account.Str(facts))
		}
		for table, want := range map[string]int{
			"documents":       1,
			"orders":          1,
			"money_decisions": 1,
			"group_places":    1,
			"enrolments WHERE line = (SELECT min(line) FROM enrolments) AND told": 1,
		} {
			got := s.Count(`SELECT count(*) FROM (SELECT person_id FROM `+table+`) t WHERE person_id = $1`, twin)
			if got != want {
				t.Errorf("%s: %d rows, want %d", table, got, want)
			}
		}
		got := parent.PersonIn(church)
		if got != jennifer ||
			s.Count(`SELECT count(*) FROM memories WHERE person_id = $1`, jennifer) != 1 {
			t.Errorf("the parent signs in as %s, or lost her memory", got)
		}
		imported(church, file).Is(tally, "[0,0,2,0]")
		church.Call("POST /imports/" + id + "/undo").Want(200)
		church.Call("GET /people/" + twin).Want(200)
		church.Call("GET /audit").Has("merged a second record")
	})
}

func TestFamiliesAreNotTakenForDuplicatesAndAMergeGivesNoPower(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		church := s.Church()
		clerk := s.Register("Cal Clerk")
		imported(church, `Name,Born,Email
John Smith,1980-01-02,smiths@example.org
John Smith,2020-01-02,smiths@example.org
Mary Smith,1980-01-02,smiths@example.org
Tom Reed,,
Tom Reed Jr.,,
Pat Lee,,one@example.org
Pat Lee,,two@example.org`)
		pair := church.Call("GET /duplicates").Is("items.#.reasons", `[["Same name"]]`)
		church.Call(
			"POST /duplicates/" + pair.Str("items.0.other.id") + "/" + pair.Str("items.0.person.id") + "/dismiss",
		).Want(204)
		church.Call("GET /duplicates").Is("items.#", "0")

		church.Call("POST /roles", obj{"name": "Clerk", "permissions": []string{"people.manage"}}).Want(201)
		own := church.Admit(clerk, "Clerk")
		boss := findPerson(church, "mary").Str("id")
		son := church.Call("GET /people?age=children").Str("items.0.id")
		merge := func(u *kit.User, keep, other string, take ...string) kit.Reply {
			return u.Call(
				church.Route("POST /duplicates/"+keep+"/"+other+"/merge"),
				obj{"take": append([]string{}, take...)},
			)
		}
		church.Call("PUT /people/"+boss+"/roles", obj{"role_ids": church.Roles("Admin")}).Want(204)
		merge(clerk, own, boss).Want(403)
		merge(clerk, own, son).Want(409).Has("parent and child")
		merge(church.Admin, own, church.Admin.PersonIn(church)).Want(409).Has("Both records have a sign-in")
		merge(church.Admin, son, son).Refuses("other", "different")
		church.Call("PUT /people/" + son + "/guardians/" + boss).Want(204)
		merge(church.Admin, boss, son).Want(409).Has("guardian")
		merge(church.Admin, boss, clerk.CreateChurch("Elsewhere").Add(obj{"first_name": "Mary"})).Want(404)
	})
}
