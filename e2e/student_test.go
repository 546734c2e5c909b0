package e2e

import (
	"slices"
	"strings"
	"testing"

	"muster/e2e/kit"
)

func TestOnlyAStudentKnownToBeThirteenNeedsNoConsent(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		church := s.Church()
		jen := s.Register("Jen Carter")
		login := obj{"username": "liz", "password": kit.Password}
		liz := church.Add(aged(s, "Liz", 13, -2))
		young := church.Add(aged(s, "Nora", 13, 2))
		unknown := church.Add(child("Wren", "Carter"))
		self := admitParent(jen, church, liz, young, unknown)
		for id, why := range map[string]string{
			young:   "must consent",
			unknown: "must consent",
			self:    "account of their own",
		} {
			church.Call("PUT /people/"+id+"/sign-in", login).Want(409).Has(why)
		}
		first := giveSignIn(s, church, jen, liz, "Liz")
		first.Open("/").RedirectsTo(church.Path("/student-portal"))
		first.Call(church.Route("POST /site/questions"), obj{}).Want(403)
		first.Call(church.Route("GET /trips/"+newTrip(church, nil))).Is("people.#.name", `["Liz Carter"]`)
		s.Visitor().
			Call("POST /api/accounts", obj{"name": "X", "email": "nora@students.invalid", "password": kit.Password}).
			Want(422)

		second := giveSignIn(s, church, church.Admin, liz, "liz")
		first.Call(church.Route("GET /memories")).Want(401)
		jen.Call("GET /api/notifications").Has("changed the sign-in of Liz")
		church.Call("PUT /people/"+liz, aged(s, "Liz", 12, 0)).Want(200)
		second.Call(church.Route("GET /memories")).Want(401)
		church.Call("PUT /people/"+liz, aged(s, "Liz", 14, 0)).Want(200)
		second.Call(church.Route("GET /memories")).Want(200)
		jen.Call("GET /api/notifications").Has("changed the age of Liz", "13 or over")
		jen.Call(church.Route("DELETE /people/" + liz + "/sign-in")).Want(204)
		s.Visitor().Call("POST /api/sessions", obj{"email": "liz", "password": kit.Password}).Want(401)
	})
}

func TestAStudentReachesOnlyTheStudentPortal(t *testing.T) {
	table := readAccessTable(t)
	// Beyond what a visitor can do.
	open := strings.Fields(
		`/notifications /api/notifications /api/sessions/current /logout /login /{slug}/student-portal /{slug}/questions
		/{slug}/memories /{slug}/resources /{slug}/focus-sets /{slug}/faqs /{slug}/blocks /{slug}/trips ` +
			`/{slug}/inquiries`,
	)
	kit.Each(t, func(t *testing.T, s *kit.Site) {
		w := newWorld(s)
		teen := w.church.Add(aged(s, "Liz", 15, 0))
		w.church.Call("PUT /people/"+teen+"/sign-in", obj{"username": "liz", "password": kit.Password}).
			Want(409).
			Has("no guardian")
		admitParent(s.Register("Jen Carter"), w.church, teen)
		w.church.Call("POST /people/"+teen+"/terms", obj{"role_id": w.church.Roles("Volunteer")[0]}).Want(201)
		student := giveSignIn(s, w.church, w.church.Admin, teen, "liz")
		for _, e := range table {
			path := strings.Replace(strings.Fields(e.route)[1], "/api/orgs", "", 1)
			reply := e.try(w, student)
			if reply.Shows(marker) {
				t.Errorf("%s leaks to a student", e.route)
			}
			refused := reply.Status >= 400 || (reply.Status == 303 && strings.HasPrefix(e.route, "GET "))
			forVisitors := e.answers[0] != "401" && !strings.HasSuffix(e.answers[0], "/login")
			if !refused && !forVisitors &&
				!slices.ContainsFunc(open, func(prefix string) bool { return strings.HasPrefix(path, prefix) }) {
				t.Errorf("%s answers a student %d %s", e.route, reply.Status, reply.Header.Get("Location"))
			}
			if e.signsOut {
				student.SignIn()
			}
		}
	})
}
