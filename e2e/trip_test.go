package e2e

import (
	"slices"
	"strings"
	"testing"

	"muster/e2e/kit"
)

func TestTwoFamiliesTakingTheLastPlaceGetOnePlace(t *testing.T) {
	kit.Each(t, func(t *testing.T, s *kit.Site) {
		church := s.Church()
		parents := []*kit.User{s.Register("Jen Carter"), s.Register("Sam Abbott")}
		children := []string{}
		for i, name := range []string{"Liz", "Wren"} {
			children = append(children, church.Add(child(name, "Sample")))
			admitParent(parents[i], church, children[i])
		}
		for range 6 {
			people := "/trips/" + newTrip(church, obj{"capacity": 1}) + "/people"
			enroll := func(i int) func() kit.Reply {
				return func() kit.Reply { return parents[i].Call(church.Route("PUT " + people + "/" + children[i])) }
			}
			replies := kit.Together(enroll(0), enroll(1), enroll(0))
			got := []string{replies[0].Str("status"), replies[1].Str("status")}
			slices.Sort(got)
			if !slices.Equal(got, []string{"going", "waiting"}) {
				t.Fatal(got)
			}
			church.Call("GET "+people).Is("going", "1", "waiting", "1", "people.1.position", "1")
		}
	})
}

func TestAFreedPlaceGoesToTheNextInLine(t *testing.T) {
	kit.Each(t, func(t *testing.T, s *kit.Site) {
		church := s.Church()
		id := newTrip(church, obj{"capacity": 1})
		var users []*kit.User
		for _, name := range []string{"Zed One", "Yan Two", "Xia Three", "Wes Four"} {
			u := s.Register(name)
			u.Call(church.Route("PUT /trips/" + id + "/people/" + church.Admit(u))).Want(200)
			users = append(users, u)
		}
		told := func(next int) {
			users[next].Call("GET /api/notifications").Has("has a place")
			users[next].Call(church.Route("GET /trips/"+id)).Is("people.0.status", "going")
			for _, later := range users[next+1:] {
				later.Call("GET /api/notifications").Lacks("has a place")
			}
		}
		users[0].Call(church.Route("DELETE /trips/" + id + "/people/" + users[0].PersonIn(church))).Want(204)
		told(1)
		users[1].Send(church.Path("/leave")).Want(303)
		if err := s.Sweep(t.Context()); err != nil {
			t.Fatal(err)
		}
		church.Admit(users[1])
		told(2)
		plan := obj{"name": "Camp", "starts_on": "2099-07-03", "ends_on": "2099-07-05", "capacity": 2}
		church.Call("PUT /trips/"+id, plan).Want(200)
		told(3)
		church.Call("PUT /trips/"+id, with(plan, "capacity", 1)).Want(409).Has("2 already have a place")

		past := newTrip(church, obj{"starts_on": "2020-01-01"})
		users[0].Call(church.Route("PUT /trips/" + past + "/people/" + users[0].PersonIn(church))).
			Want(409).
			Has("already started")
		form := []string{"name", "Retreat", "starts_on", "2099-01-01", "ends_on", "2099-01-02", "cost"}
		church.Admin.Send(church.Path("/admin-portal/trips/new"), append(form, "12,50")...).
			Want(422).
			Has("like 1,250", "Retreat")
		church.Admin.Send(church.Path("/admin-portal/trips/new"), append(form, "$1,250")...).Follow().Has("$1,250")
	})
}

func TestADocumentsWayFromMissingToDone(t *testing.T) {
	kit.Each(t, func(t *testing.T, s *kit.Site) {
		church := s.Church()
		elsewhere := s.Register("Hal Hill").CreateChurch("Hill Chapel")
		jen := s.Register("Jen Carter")
		liz := church.Add(child("Liz", "Carter"))
		alone := church.Add(child("Wren", "Abbott"))
		admitParent(jen, church, liz)
		id := newTrip(church, nil)
		slipID := require(church, id, "Slip", "sign", "She may swim.")
		folder := func(requirement string) string { return "/requirements/" + requirement + "/people/" + liz }
		slip := folder(slipID)
		card := folder(require(church, id, "Card", "upload", ""))
		health := folder(require(church, id, "Health", "paper", ""))
		upload := func(path string, content []byte) kit.Reply {
			return jen.Raw(church.Route("PUT "+path+"/file"), "application/pdf", content)
		}
		states := func(want string) { church.Call("GET /trips/"+id+"/people").Is("people.0.documents.#.state", want) }

		upload(card, samplePDF).Want(409).Has("enrolled")
		jen.Call(church.Route("PUT /trips/" + id + "/people/" + liz)).Want(200)
		church.Call("PUT /trips/" + id + "/people/" + alone).Want(200)
		retreat := newTrip(elsewhere, obj{"name": "Retreat"})
		require(elsewhere, retreat, "Passport", "upload", "")
		jen.Call(elsewhere.Route("PUT /trips/" + retreat + "/people/" + elsewhere.Admit(jen))).Want(200)
		jen.Open(church.Path("/")).Has("Sign “Slip”", "Upload “Passport”", "Hill Chapel")

		sign := obj{"name": "Jennifer Carter", "version": jen.Call(church.Route("GET " + slip)).Str("version")}
		church.Call("POST "+slip+"/signature", sign).Want(403)
		jen.Call(church.Route("POST "+slip+"/signature"), with(sign, "name", "x")).Refuses("name", "first and last")
		jen.Call(church.Route("POST "+slip+"/signature"), sign).Want(204)
		upload(health, samplePDF).Want(409).Has("must not be stored")
		upload(card, []byte("<html><script>x</script>%PDF-1.4 %%EOF")).Refuses("file", "not a PDF")
		upload(card, samplePDF[:20]).Refuses("file", "incomplete")
		upload(card, make([]byte, 25<<20+1)).Want(413)
		upload(card, samplePDF).Want(204)
		church.Call("POST "+health+"/review", obj{"state": "paper", "valid_until": "2099-07-04"}).Want(204)
		states(`["signed","submitted","lapsed"]`)

		seen := church.Call("GET " + card).Str("history.0.id")
		church.Call("POST "+card+"/review", obj{"state": "returned"}).Refuses("reason", "correct")
		church.Call("POST "+card+"/review", obj{"state": "returned", "reason": "Too blurry."}).Want(204)
		church.Call("POST /trips/"+id+"/reminders").Is("adults", "1", "unreached", `["Wren Abbott"]`)
		church.Call("POST /trips/" + id + "/reminders").Want(429)
		text := s.LastMail(jen.Email, "Still needed").Text
		if !strings.Contains(text, "Liz Carter: Card, Health.") ||
			strings.Contains(text, "Wren") {
			t.Error(text)
		}
		upload(card, kit.Photo(t, "upright.jpg")).Want(204)
		church.Call("POST "+card+"/review", obj{"state": "accepted", "document_id": seen}).Want(409).Has("newer")
		church.Call("POST "+card+"/review", obj{"state": "accepted"}).Want(204)
		church.Call("POST "+health+"/review", obj{"state": "paper", "valid_until": "2099-07-05"}).Want(204)
		states(`["signed","accepted","paper"]`)
		jen.Call("GET /api/me/documents").Is("items.#.name", `["Passport"]`)

		church.Call("PUT /requirements/"+slipID, obj{"name": "Slip", "text": "She may skydive."}).Want(200)
		jen.Call(church.Route("POST "+slip+"/signature"), sign).Want(409).Has("wording")
		church.Call("GET "+slip).Is("state", "lapsed", "history.0.signed_text", "She may swim.",
			"history.0.signed_name", "Jennifer Carter", "history.0.by", "Jen Carter")
		s.AwaitJobs()
		s.WantFiles(1)
		church.Call("DELETE /trips/" + id).Want(204)
		s.AwaitJobs()
		s.WantFiles(0)
	})
}

func TestNobodyIsGivenAPlaceOnATripThatIsOver(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		church := s.Church()
		plan := obj{"name": "Camp", "starts_on": "2099-07-01", "ends_on": "2099-07-02", "cost": 5000, "capacity": 1}
		id := church.Call("POST /trips", plan).Want(201).Str("id")
		went := church.Add(child("Liz", "Carter"))
		waited := church.Add(child("Wren", "Abbott"))
		church.Call("PUT /trips/" + id + "/people/" + went).Want(200)
		church.Call("PUT /trips/" + id + "/people/" + waited).Want(200)

		over := with(with(plan, "starts_on", "2020-07-01"), "ends_on", "2020-07-02")
		church.Call("PUT /trips/"+id, over).Want(200)
		church.Call("DELETE /trips/" + id + "/people/" + went).Want(204)
		church.Call("PUT /trips/"+id, with(over, "capacity", 5)).Want(200)

		church.Call("GET /money/accounts/"+went).Is("balance", "5000")
		church.Call("GET /money/accounts/"+waited).Is("balance", "0")
		church.Call("GET /trips/"+id+"/people").Is("people.#.status", `["waiting"]`)
	})
}

func TestAFamilyIsToldWhenALeaderAddsThemToATripThatIsOver(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		c := newCarters(s)
		plan := obj{"name": "Camp", "starts_on": "2020-07-01", "ends_on": "2020-07-02", "cost": 5000}
		id := c.church.Call("POST /trips", plan).Want(201).Str("id")

		c.church.Call("PUT /trips/"+id+"/people/"+c.liz).Want(200).Is("status", "going")
		c.church.Call("GET /money/accounts/"+c.liz).Is("balance", "5000")
		c.mother.Call("GET /api/notifications").Has("has a place on Camp")
	})
}
