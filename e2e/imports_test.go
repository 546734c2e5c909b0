package e2e

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"muster/e2e/kit"
)

func bring(o kit.Org, query, file string) kit.Reply {
	return o.Admin.Raw(o.Route("POST /imports"+query), "text/csv", []byte(file))
}

func imported(o kit.Org, file string) kit.Reply { return bring(o, "?commit=true", file).Want(200) }

func findPerson(o kit.Org, words string) kit.Reply {
	return o.Call("GET /people/" + o.Call("GET /people?q="+words).Is("items.#", "1").Str("items.0.id"))
}

const tally = "[counts.new,counts.updated,counts.unchanged,counts.attention]"

const smiths = `Name,Household,Birthday,Email,Cell,Patrol,Shirt
"Smith, John",7,3/4/1980,smiths@example.org,217-555-0101,,L
"Smith, Jane",7,,smiths@example.org,555-0102,,
"Smith, John",7,5/6/2020,smiths@example.org,,Owls,S
`

func TestAnImportIsPreviewedWrittenRepeatedAndUndone(t *testing.T) {
	kit.Each(t, func(t *testing.T, s *kit.Site) {
		church := s.Church()
		preview := bring(church, "", smiths).Want(200).
			Is(tally, "[3,0,0,1]", "committed", "false", "dates.order", "month-first", "columns.6.target", "ignore",
				"rows.#.status", `["new","attention","new"]`, "rows.1.row", "3", "suggestions.#.guardian",
				`["John Smith","Jane Smith"]`).
			Has("“555-0102” is not a whole phone number")
		bring(church, "?dates=day-first&show=new&limit=1", smiths).Has("Apr 3, 1980").Is("next", "1")
		bring(church, "?map=Shirt:nothing", smiths).Refuses("map", "cannot be mapped")
		church.Call("GET /people").Lacks("Smith")
		church.Call("GET /groups").Lacks("Owls")

		commit := func() kit.Reply {
			return bring(
				church,
				"?commit=true&map=Shirt:new_field&guardians="+preview.Str("suggestions.1.id"),
				smiths,
			).Want(200)
		}
		both := kit.Together(commit, commit)
		slices.SortFunc(both, func(a, b kit.Reply) int {
			return strings.Compare(b.Str("counts.new"), a.Str("counts.new"))
		})
		first := both[0].Is(tally, "[3,0,0,1]").Str("id")
		both[1].Is(tally, "[0,0,3,1]")
		son := church.Call("GET /people?age=children").
			Is("items.#.guardians.#.name", `[["Jane Smith"]]`).
			Str("items.0.id")
		church.Call("GET /people/"+son).Is("fields.0.name", "Shirt", "fields.0.value", "S", "birthdate", "2020-05-06")
		church.Call("GET /groups").Is("items.0.name", "Owls", "items.0.size", "1")
		church.Call("GET /imports/"+first).Is("problems.#.name", `["Jane Smith"]`, "invitees.#", "2")

		second := imported(
			church,
			"first name;last name;dob;mobile;email;shirt;team\nJohn;Smith;1980-03-04;217 555 "+
				"0199;;XL;Owls\nJANE;SMITH;;217 555 0102;;;\n",
		).Is(tally, "[0,2,0,0]").
			Str("id")
		father := findPerson(church, "5550199").Is("email", "smiths@example.org", "fields.0.value", "XL").Str("id")
		jane := findPerson(church, "jane").Is("first_name", "Jane").Str("id")
		church.Call("PUT /people/"+jane, obj{"first_name": "Jane", "last_name": "Smith", "phone": "217 555 0177"}).
			Want(200)
		church.Call("POST /imports/" + second + "/undo").Want(200)
		church.Call("POST /imports/" + second + "/undo").Want(409)
		church.Call("GET /people/"+father).Is("phone", "+12175550101", "fields.0.value", "L")
		church.Call("GET /people/"+jane).Is("phone", "+12175550177")
		church.Call("GET /groups").Is("items.0.size", "1")

		church.Call("POST /money/accounts/"+father+"/entries", obj{
			"kind":        "charge",
			"amount":      100,
			"description": "Dues",
		}).Want(201)
		church.Call("POST /imports/"+first+"/undo").Is("kept", "1")
		church.Call("GET /people?q=smith").Is("items.#.id", `["`+father+`"]`)
		church.Call("GET /groups").Lacks("Owls")
		church.Call("GET /audit").Has("imported people", "undid an import")
		n := s.Count(`SELECT count(*) FROM outbox WHERE to_email = 'smiths@example.org'`) + s.Count(
			`SELECT count(*) FROM import_changes`,
		)
		if n != 0 {
			t.Errorf("%d mails or changes are left", n)
		}
	})
}

func TestAnImportRespectsWhoIsAlreadyOnTheRoster(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		church := s.Church()
		sue := s.Register("Sue Fox")
		church.Admit(sue)
		// A name alone must not show a child to an account; with her address it is her.
		imported(church, "Child,Parent\nTim Fox,Sue Fox").Is(tally, "[1,0,1,0]", "suggestions.0.guardian", "Sue Fox")
		sue.Call(church.Route("GET /children")).Lacks("Tim")
		imported(
			church,
			"Child,Parent,Parent email\nTim Fox,Sue Fox,"+sue.Email+"\nSue Fox,Sue Fox,"+sue.Email,
		).Is("counts.new", "1", "counts.guardians", "2")
		sue.Call(church.Route("GET /children")).Is("items.#.first_name", `["Sue","Tim"]`)
		church.Call("GET /audit").Has("gave Tim Fox a guardian")

		imported(church,
			"Name,Member ID,Email\nBo Ek,41,bo@example.org\nPat Lee,42,one@example.org\nPat Lee,43,two@example.org")
		imported(church, "Name,Member ID,Email\nBo Berg,41,bo@example.org").Is(tally, "[0,1,0,0]")
		imported(church, "Name,Member ID,Email\nCy Dee,41,cy@example.org").Is(tally, "[1,0,0,0]")
		imported(church, "Name,Phone\nPat Lee,217-555-0100").Is(tally, "[0,0,0,1]").Has("nothing says which")

		church.Call("DELETE /people/" + findPerson(church, "berg").Str("id")).Want(204)
		imported(church, "Name\nBo Berg").Is(tally, "[0,0,0,1]", "former", "1")
		back := bring(church, "?commit=true&rejoin=true", "Name\nBo Berg").Is(tally, "[1,0,0,0]").Str("id")
		findPerson(church, "berg").Is("email", "bo@example.org")
		church.Call("POST /imports/" + back + "/undo").Want(200)
		church.Call("GET /people").Lacks("Berg")

		clerk := s.Register("Cal Clerk")
		church.Call("POST /roles", obj{"name": "Clerk", "permissions": []string{"people.manage"}}).Want(201)
		church.Admit(clerk, "Clerk")
		church.Admin = clerk
		imported(church, "Name,Patrol\nAl Ray,Owls").Is("columns.1.target", "ignore").
			Has("cannot place people").
			Lacks("new_groups")
		bring(church, "?map=2:new_field", "Name,Patrol\nAl Ray,Owls").Refuses("map", "your role")
	})
}

// crowdFile is a file of n different people, a third of them children.
func crowdFile(n int) string {
	var file strings.Builder
	file.WriteString("Member ID,First Name,Last Name,Email,Mobile,Birthdate,Street,City,State,Zip,Group,Household\n")
	word := func(n int) string { return fmt.Sprintf("%c%c%cn", 'A'+n%26, 'a'+n/26%26, 'a'+n/676%26) }
	for i := range n {
		fmt.Fprintf(
			&file,
			"%d,%s,%s,person%d@example.org,(%d) 555-%04d,%d/%d/%d,%d Sample Street,Springfield,IL,62701,Group %d,%d\n",
			1000+i,
			word(i*7%997),
			word(i/3),
			i,
			217+i/10000,
			i%10000,
			1+i%12,
			1+i%28,
			[]int{1975, 1980, 2020}[i%3],
			i/3,
			i%40,
			1+i/3,
		)
	}
	return file.String()
}

func TestThePagesImportALargeFileWholeOrNotAtAll(t *testing.T) {
	kit.Each(t, func(t *testing.T, s *kit.Site) {
		church := s.Church()
		operator := s.PlatformAdmin()
		admin := church.Admin
		paste := func(cells string) string {
			return admin.Send(church.Path("/admin-portal/imports"), "cells", cells).Want(303).Header.Get("Location")
		}
		admin.Send(church.Path("/admin-portal/imports"), "cells", "%PDF-1.4").Want(422).Has("save it as CSV")
		bring(church, "", strings.Repeat("x", 21<<20)).Want(413).Has("20 MB")
		bring(church, "", "Name\n"+strings.Repeat("A\n", 100_001)).Want(413).Has("100,000 rows")

		large := paste(crowdFile(2700))
		plan := operator.Call("POST /api/admin/plans", obj{"name": "Small", "max_people": 100}).Want(201).Str("id")
		terms := "PUT /api/admin/organizations/" + church.ID + "/terms"
		operator.Call(terms, obj{"plan_id": plan}).Want(204)
		admin.Send(large).RedirectsTo(large)
		s.AwaitJobs()
		admin.Open(large).Has("Nothing was imported", "room for 99")
		church.Call("GET /groups").Is("items.#", "0")
		operator.Call(terms, obj{}).Want(204)
		admin.Send(large, "guardians", "all").RedirectsTo(large)
		s.AwaitJobs()
		admin.Open(large).Has("2,700", "1,800 guardians were linked", "Invite 500 adults")

		small := paste("Who\tStuff\tBorn\nAl Ray\tal at home\t3/4/1980")
		admin.Open(small).Has("Mar 4, 1980", "Stuff", "usual in your country")
		admin.Send(small+"/columns", "column_2", "new_field", "dates", "day-first").
			Follow().
			Has("Apr 3, 1980", "Stuff: al at home")
		admin.Send(paste("Name\nNo Body") + "/cancel").Want(303)
		s.AwaitJobs()
		s.WantFiles(1)
		for _, c := range []struct {
			after time.Duration
			left  int
		}{{after: 25 * time.Hour, left: 2700}, {after: 15 * 24 * time.Hour, left: 0}} {
			s.Clock.Set(time.Now().Add(c.after))
			if err := s.Sweep(t.Context()); err != nil {
				t.Fatal(err)
			}
			s.AwaitJobs()
			s.WantFiles(0)
			if got := s.Count(`SELECT count(*) FROM import_changes`); got != c.left {
				t.Errorf("after %s, %d changes are kept", c.after, got)
			}
		}
	})
}

func TestImportedAdultsAreInvitedEachToTheirOwnRecord(t *testing.T) {
	kit.Each(t, func(t *testing.T, s *kit.Site) {
		church := s.Church()
		id := imported(
			church,
			"Child,Mother,Mother's email,Father,Father's email\nTim Fox,Sue Fox,sue.fox@example.org,Ray Fox,\nAmy "+
				"Bay,Jo Bay,jo@example.org,,",
		).Str("id")
		sue := church.Call("GET /imports/"+id).Is("invitees.#.name", `["Sue Fox","Jo Bay"]`).Str("invitees.0.id")
		church.Call("POST /people/invitations", obj{"people": []string{sue, findPerson(church, "ray").Str("id")}}).
			Refuses("people", "Ray Fox has no email")
		church.Call("POST /people/invitations", obj{"people": []string{findPerson(church, "tim").Str("id")}}).
			Refuses("people", "is a child")
		link := church.Call("POST /people/invitations", obj{"people": []string{sue}}).Want(201).Str("sent.0.link")
		church.Call("GET /imports/"+id).Is("invitees.#.name", `["Jo Bay"]`)
		user := s.Register("Sue Fox")
		user.Send(strings.TrimPrefix(link, s.URL)).Want(303)
		church.Call("GET /people/"+sue).Is("has_account", "true", "roles.0.name", "Parent")
		user.Call(church.Route("GET /children")).Is("items.#.first_name", `["Tim"]`)

		old := church.Add(obj{"first_name": "Kit", "last_name": "Low"})
		id = imported(
			church,
			"Name,Email\nAl Ng,ngs@example.org\nBea Ng,ngs@example.org\nKatherine Low,low@example.org",
		).Str("id")
		church.Call("POST /duplicates/"+old+"/"+findPerson(church, "katherine").Str("id")+"/merge", obj{}).Want(204)
		page := church.Admin.Open(church.Path("/admin-portal/imports/"+id+"/invite")).
			Has("Kit Low", "Bea Ng", "so choose one")
		if ticked := strings.Count(page.Body, " checked"); ticked != 1 {
			t.Errorf("%d people are ticked, want only the one with an address of their own", ticked)
		}
	})
}
