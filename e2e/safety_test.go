package e2e

import (
	"strings"
	"testing"
	"time"

	"muster/e2e/kit"
)

func newClearance(o kit.Org, from string) string {
	return o.Call("POST /clearance-types", obj{
		"name":          "Background check",
		"roles":         []string{"leaders"},
		"required_from": from,
		"below":         true,
	}).Want(201).
		Str("id")
}

func recordClearance(s *kit.Site, by *kit.User, o kit.Org, person, clearance string, daysLeft int) kit.Reply {
	chicago, _ := time.LoadLocation("America/Chicago")
	pass := obj{
		"type_id":      clearance,
		"completed_on": "2020-01-01",
		"expires_on":   s.Clock.Now().In(chicago).AddDate(0, 0, daysLeft).Format(time.DateOnly),
	}
	return by.Call(o.Route("POST /people/"+person+"/clearances"), pass)
}

func TestALapsedClearanceClosesEveryWayToAChild(t *testing.T) {
	table := readAccessTable(t)
	kit.Each(t, func(t *testing.T, s *kit.Site) {
		const secret = "Quillon"
		w := newWorld(s)
		lee := s.Register("Lee Leader")
		church, kid := w.church, w.ids["children"]
		church.Call("PUT /people/"+kid, obj{"first_name": secret, "last_name": "Child", "child": true}).Want(200)
		church.Call("PUT /groups/" + w.ids["groups"] + "/people/" + kid).Want(204)
		w.parent.Call(
			church.Route("POST /events/"+w.ids["events"]+"/on/"+w.ids["on"]+"/replies"),
			obj{"going": []string{kid}},
		).Want(204)
		self := church.Admit(lee, "Admin")
		own := church.Add(child("Own", "Leader"))
		church.Call("PUT /people/" + own + "/guardians/" + self).Want(204)
		clearance := newClearance(church, "2999-01-01")
		recordClearance(s, lee, church, self, clearance, 99).Want(403).Has("their own")
		recordClearance(s, church.Admin, church, self, clearance, 0).Want(204)

		file := "/requirements/" + w.ids["requirements"] + "/people/" + kid + "/file"
		showing := func() (routes []string) {
			for _, e := range table {
				if !strings.HasPrefix(e.route, "GET ") || !strings.Contains(e.route, "{slug}") {
					continue
				}
				// Each route about a person is tried for the adult and for the child.
				route := w.fill(e.route)
				if lee.Raw(route, "", nil).Shows(secret) ||
					(strings.Contains(route, w.ids["people"]) &&
						lee.Raw(strings.ReplaceAll(route, w.ids["people"], kid), "", nil).Shows(secret)) {
					routes = append(routes, e.route)
				}
			}
			return routes
		}
		if open := showing(); len(open) < 30 {
			t.Fatalf("only %d routes show the child to a cleared admin", len(open))
		}
		lee.Call(church.Route("GET " + file)).Want(200)
		lee.Call(church.Route("GET /people?q=" + secret)).Has(kid)

		s.Clock.Advance(24 * time.Hour)
		if open := showing(); len(open) > 0 {
			t.Errorf("still showing the child: %q", open)
		}
		lee.Call(church.Route("GET /people?q=" + secret)).Lacks(kid)
		lee.Open(church.Path("/admin-portal/people/suggest?age=children&q=quil")).Lacks(kid)
		lee.Call(church.Route("GET "+file)).
			Want(403).
			Is("code", "clearance_required").
			Has("Background check", "ran out")
		lee.Open(church.Path("/documents/" + w.ids["requirements"] + "/" + kid + "/file")).Want(403)
		for _, route := range []string{
			"POST /export", "PUT /people/" + kid + "/guardians/" + self, "DELETE /people/" + kid,
			"DELETE /people/" + kid + "/sign-in",
			"DELETE /clearance-types/" + clearance, "PUT /groups/" + w.ids["groups"] + "/people/" + kid,
		} {
			lee.Call(church.Route(route)).Want(403)
		}
		lee.Call(church.Route("PUT /people/"+kid), child("Taken", "Over")).Want(403)
		lee.Call(church.Route("PUT /people/"+self+"/roles"), obj{"role_ids": church.Roles("Steward")}).Want(403)
		lee.Raw(church.Route("POST /imports"), "text/csv", []byte("Name\n"+secret+" Child\n")).Want(403)

		// The rest is kept.
		lee.Call(church.Route("GET /people/" + own)).Want(200)
		lee.Call(church.Route("GET /people.csv")).Has("Mem").Lacks(secret)
		lee.Call(church.Route("POST /events"), obj{"title": "Supper", "starts_on": "2099-01-01"}).Want(201)
		lee.Open(church.Path("/admin-portal")).Want(200).Has("ran out")
		s.SweepAfter(0)
		lee.Call("GET /api/notifications").Has("ran out")
		church.Admin.Call("GET /api/notifications").Has("Lee Leader is not cleared")
		recordClearance(s, church.Admin, church, self, clearance, 365).Want(204)
		lee.Call(church.Route("GET " + file)).Want(200)
	})
}

func TestANetworksClearanceCountsInAllItsOrganizations(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		diocese := s.Church()
		lee := s.Register("Lee Leader")
		north := lee.CreateChurch("North Parish")
		south := lee.CreateChurch("South Parish")
		apart := lee.CreateChurch("Apart Chapel")
		affiliate(north, diocese, "leaders")
		affiliate(south, diocese, "counts")
		kids := map[kit.Org]string{}
		for _, o := range []kit.Org{north, south, apart} {
			kids[o] = "GET /people/" + o.Add(child("Liz", "Carter"))
		}
		clearance := newClearance(diocese, "2020-01-01")
		north.Call(kids[north]).Want(403).Has("has not been recorded")
		apart.Call(kids[apart]).Want(200)
		north.Call("DELETE /clearance-types/" + clearance).Want(403)
		diocese.Call("GET /compliance").
			Is(
				"items.#.name",
				`["Grace Chapel","North Parish","South Parish"]`,
				"items.#.need",
				"[1,1,1]",
				"items.#.cleared",
				"[0,0,0]",
			).Lacks("Lee")
		diocese.Admin.Call(south.Route("GET /clearances")).Want(403)
		diocese.Admin.Call(north.Route("GET /clearances")).Is("items.#.name", `["Lee Leader"]`)

		recordClearance(s, diocese.Admin, north, lee.PersonIn(north), clearance, 25).Want(204)
		north.Call(kids[north]).Want(200)
		south.Call(kids[south]).Want(200)
		diocese.Call("GET /compliance").Is("items.#.cleared", "[0,1,1]", "items.#.running_out", "[0,1,1]")
		const reminders = `items.#(title%"*runs out on*")#|#`
		s.SweepAfter(0)
		s.SweepAfter(1)
		lee.Call("GET /api/notifications").Is(reminders, "2")
		s.SweepAfter(20)
		lee.Call("GET /api/notifications").Is(reminders, "4")
		s.SweepAfter(5)
		south.Call(kids[south]).Want(403)
	})
}

func TestATripIsReadyOnlyWhenEveryGapIsClosed(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		church := s.Church()
		jen := s.Register("Jen Carter")
		planner := s.Register("Plan Ner")
		day := func(n int) string { return s.Clock.Now().AddDate(0, 0, n).Format(time.DateOnly) }
		newRole(church, "Planner", "trips.manage")
		church.Admit(planner, "Planner")
		liz := purse{Org: church, id: church.Add(child("Liz", "Carter"))}
		trip := newTrip(church, obj{"starts_on": day(10), "ends_on": day(12), "cost": 100})
		adults := []string{
			admitParent(jen, church, liz.id),
			church.Add(obj{"first_name": "Chap", "last_name": "Erone"}),
		}
		form := "/requirements/" + church.Call("POST /requirements", obj{
			"trip_id":       trip,
			"name":          "Health form",
			"kind":          "upload",
			"children_only": true,
		}).Str("id") +
			"/people/" + liz.id
		for _, id := range append(adults, liz.id) {
			church.Call("PUT /trips/" + trip + "/people/" + id).Want(200)
		}
		jen.Raw(church.Route("PUT "+form+"/file"), "application/pdf", samplePDF).Want(204)
		readiness := "GET /trips/" + trip + "/readiness"
		first := church.Call(readiness).Is("go", "false", "checks.#.met",
			"[false,false,false,false]", "checks.0.gaps.0.why", "Health form waits to be checked")
		for _, check := range []string{"0", "1", "2", "3"} {
			church.Admin.Open(first.Str("checks." + check + ".gaps.0.path")).Want(200)
		}
		planner.Call(church.Route(readiness)).Is("checks.1.gaps.#.what", `["Not everyone has paid"]`).Lacks("$1")

		church.Call("POST "+form+"/review", obj{"state": "accepted"}).Want(204)
		clearance := newClearance(church, "2999-01-01")
		for _, id := range append(adults, liz.id) {
			purse{Org: church, id: id}.post("payment", 100, "").Want(201)
		}
		for i, id := range adults {
			church.Call("PUT /people/"+id, obj{
				"first_name":      "Adult",
				"phone":           "217 555 0101",
				"emergency_name":  "Gran",
				"emergency_phone": "217 555 0102",
			}).Want(200)
			recordClearance(s, church.Admin, church, id, clearance, 99-88*i).Want(204)
		}
		church.Call(readiness).Is("checks.#.met", "[true,true,true,false]", "checks.3.done", "1")
		recordClearance(s, church.Admin, church, adults[1], clearance, 99).Want(204)
		church.Call(readiness).Is("go", "true")
		church.Call("PUT /safety", obj{"children_per_adult": 1}).Want(204)
		for _, name := range []string{"Bo", "Cy"} {
			church.Call("PUT /trips/" + trip + "/people/" + church.Add(child(name, "Extra"))).Want(200)
		}
		church.Call(readiness).Is("checks.3.of", "3", "checks.3.met", "false")

		sheet := church.Route("GET /trips/" + trip + "/emergency-sheet")
		planner.Call(sheet).Want(409).Lacks("Liz")
		s.SweepAfter(9)
		planner.Call(sheet).Is(`people.#(name=="Liz Carter").contacts.#.phone`, `["+12175550101","+12175550102"]`)
		jen.Call(sheet).Want(403)
		jen.Call(church.Route("GET /people/" + liz.id + "/looks")).Has("emergency sheet")
		s.SweepAfter(7)
		planner.Call(sheet).Want(409)
	})
}
