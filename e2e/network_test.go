package e2e

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"muster/e2e/kit"
)

func orgID(o kit.Org) string { return o.Admin.Call("GET /api/orgs/" + o.Slug).Str("id") }

// suborg creates an organization below parent, run by the same admin or by a member.
func suborg(parent kit.Org, name string, appointed ...*kit.User) kit.Org {
	body := obj{"name": name, "kind": "church"}
	admin := parent.Admin
	for _, u := range appointed {
		body["admin_id"] = parent.Admit(u)
		admin = u
	}
	made := parent.Call("POST /suborgs", body).Want(201)
	return kit.Org{Admin: admin, Slug: made.Str("slug"), Code: made.Str("join_code")}
}

func affiliate(below, above kit.Org, shares string) {
	id := below.Call("POST /move", obj{"parent": above.Slug, "shares": shares}).
		Want(202).
		Is("status", "pending").
		Str("id")
	above.Call("POST /affiliations/"+id+"/agree", obj{}).Want(200).Is("status", "done")
}

func TestAnAffiliateChoosesWhatItShares(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		diocese := s.Register("Bea Bishop").CreateChurch("Diocese")
		church := s.Church()
		wren := church.Add(child("Wren", "Abbott"))
		member := church.Admit(s.Register("Mem Ber"))
		above := func(route string) kit.Reply { return diocese.Admin.Call(church.Route(route)) }
		share := func(level string) {
			church.Call("POST /move", obj{"parent": diocese.Slug, "shares": level}).Is("status", "done")
		}

		id := diocese.Call("POST /affiliations", obj{"organization": church.Slug}).Is("status", "pending").Str("id")
		diocese.Call("POST /affiliations/"+id+"/agree", obj{"shares": "everything"}).Want(409)
		above("GET /report").Want(404)
		church.Call("POST /affiliations/"+id+"/agree", obj{}).Is("status", "done")
		above("GET /report").Is("total.members", "3", "total.children", "1").Lacks("Wren")
		above("GET /people").Want(403)
		diocese.Admin.Call(church.Route("POST /move"), obj{"parent": diocese.Slug, "shares": "everything"}).Want(403)

		share("leaders")
		above("GET /people").Is("items.#.id", `["`+church.Admin.PersonIn(church)+`"]`)
		above("GET /people/" + wren).Want(404)
		above("GET /people/" + member).Want(404)
		above("GET /people.csv").Lacks("Wren")
		diocese.Admin.Open(church.Path("/admin-portal/people")).Want(200).Lacks("Wren", "Mem Ber")

		share("everything")
		above("GET /people/" + wren).Has("Wren")
		church.Admin.Call(diocese.Route("GET /people")).Want(404)
		church.Call("POST /move", obj{"parent": nil}).Is("status", "done")
		above("GET /report").Want(404)
		diocese.Call("GET /report").Is("total.members", "1")
	})
}

func TestWhatAParentCreatedNeedsItsConsentToChange(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		diocese := s.Church()
		vicar := s.Register("Vic Ar")
		parish := suborg(diocese, "Parish", vicar)
		sister := suborg(diocese, "Sister")
		diocese.Call("GET /people").Has("Vic")
		diocese.Call("GET /tree").Is("children.#.shares", `["everything","everything"]`)
		vicar.Call(diocese.Route("GET /people")).Want(403)
		vicar.Call(sister.Route("GET /report")).Want(404)

		id := parish.Call("POST /move", obj{"parent": diocese.Slug, "shares": "counts"}).
			Is("status", "pending").
			Str("id")
		diocese.Call("DELETE /affiliations/" + id).Want(204)
		id = parish.Call("POST /move", obj{"parent": nil}).Is("status", "pending").Str("id")
		diocese.Admin.Call(parish.Route("GET /people")).Want(200)
		diocese.Call("POST /affiliations/"+id+"/agree", obj{}).Is("status", "done")
		diocese.Admin.Call(parish.Route("GET /people")).Want(404)
	})
}

func TestATreeHasNoLoopsAndTwelveLevels(t *testing.T) {
	kit.Each(t, func(t *testing.T, s *kit.Site) {
		chain := []kit.Org{s.Church()}
		for level := 2; level <= 12; level++ {
			chain = append(chain, suborg(chain[len(chain)-1], fmt.Sprint("Level ", level)))
		}
		chain[11].Call("POST /suborgs", obj{"name": "Too deep", "kind": "church"}).Want(409).Has("12")
		for _, below := range []int{3, 4, 11} {
			chain[3].Call("POST /move", obj{"parent": chain[below].Slug}).Want(409).Has("itself")
		}
		a := chain[0].Admin.CreateChurch("Alpha")
		b := chain[0].Admin.CreateChurch("Beta")
		chain[0].Call("POST /move", obj{"parent": a.Slug}).Want(409).Has("12")

		move := func(o kit.Org, parent any) func() kit.Reply {
			return func() kit.Reply { return o.Call("POST /move", obj{"parent": parent}) }
		}
		for range 8 {
			got := kit.Statuses(kit.Together(move(a, b.Slug), move(b, a.Slug)))
			if !slices.Equal(got, []int{200, 409}) {
				t.Fatalf("two moves that make a loop: %v", got)
			}
			move(a, nil)().Want(200)
			move(b, nil)().Want(200)
		}
	})
}

func TestAfterAMoveTheOldParentSeesNothing(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		old := s.Register("Old Head").CreateChurch("Old Network")
		next := s.Register("New Head").CreateChurch("New Network")
		church := s.Church()
		ministry := suborg(church, "Ministry")
		wren := ministry.Add(child("Wren", "Abbott"))
		old.Call("POST /resources", obj{"title": "Old handbook", "body": "x", "shared": true}).Want(201)
		affiliate(church, old, "everything")
		old.Admin.Call(ministry.Route("GET /people/" + wren)).Want(200)

		affiliate(church, next, "everything")
		for _, route := range []string{"GET /people/" + wren, "GET /report", "GET /tree", "GET /audit"} {
			old.Admin.Call(ministry.Route(route)).Want(404)
			next.Admin.Call(ministry.Route(route)).Want(200)
		}
		old.Call("GET /tree").Is("below", "0")
		ministry.Call("GET /resources").Lacks("Old handbook")
	})
}

func TestBrandingAndContentRunDown(t *testing.T) {
	kit.Each(t, func(t *testing.T, s *kit.Site) {
		diocese := s.Church()
		member := s.Register("Mem Ber")
		parish := suborg(diocese, "Parish", s.Register("Vic Ar"))
		parish.Admit(member)
		diocese.Call("PUT /branding", obj{"accent": "red;}"}).Want(422)
		diocese.Call("PUT /branding", obj{"name": "One Family", "accent": "#5b3a8c"}).Want(204)
		parish.Call("PUT /branding", obj{"accent": "#1f5c8a"}).Want(204)
		parish.Call("GET /branding").Is("name.value", "One Family", "name.from", "Grace Chapel", "accent.value",
			"#1f5c8a", "accent.from", "Parish")
		diocese.Call("PUT /branding", obj{"name": "One Family", "accent": "#5b3a8c", "locked": true}).Want(204)
		parish.Call("PUT /branding", obj{"accent": "#000000"}).Want(409).Has("Grace Chapel")
		member.Open(parish.Path("/")).Has("One Family", "5b3a8c").Lacks("1f5c8a")
		parish.Call("POST /emails", obj{"subject": "Hello", "body": "Hi."}).Want(201)
		html := s.LastMail(member.Email, "Hello").HTML
		if !strings.Contains(html, "One Family") ||
			!strings.Contains(html, "#5b3a8c") {
			t.Errorf("the email is not branded:\n%s", html)
		}

		day := func(n int) string { return s.Clock.Now().AddDate(0, 0, n).Format(time.DateOnly) }
		for title, from := range map[string]int{"Shared now": -2, "Shared later": 3, "Kept back": -2} {
			set := obj{
				"title":     title,
				"passages":  []string{"Luke 14"},
				"starts_on": day(from),
				"ends_on":   day(9),
				"shared":    title != "Kept back",
			}
			diocese.Call("POST /focus-sets", set).Want(201)
		}
		parish.Call("POST /resources", obj{"title": "Parish only", "body": "x", "shared": true}).Want(201)
		member.Open(parish.Path("/")).Has("Shared now", "Luke 14").Lacks("Shared later", "Kept back")
		parish.Call("GET /focus-sets").Lacks("Kept back")
		diocese.Call("GET /resources").Lacks("Parish only")
	}, kit.WithSMTP)
}
