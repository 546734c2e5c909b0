package e2e

import (
	"slices"
	"strings"
	"testing"

	"muster/e2e/kit"
)

func TestEachSeesOnlyTheirOwnInTwoFullChurches(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		operator := s.PlatformAdmin()
		churches := []kit.Org{s.Church(), s.Register("Hal Hill").CreateChurch("Hill Chapel")}
		for i, secret := range []string{"Aardvark", "Buffalo"} {
			church, other := churches[i], churches[1-i]
			parent := s.Register("Parent " + other.Slug)
			neighbor := s.Register("Neighbor " + other.Slug)
			kid := church.Add(child("Kid", secret))
			admitParent(parent, church, kid)
			admitParent(neighbor, church, church.Add(child("Other", "Child")))
			ids := stock(s, church, parent, kid, newGroup(church, "Youth", kid), secret)
			folder := "/requirements/" + ids["requirements"] + "/people/" + kid
			page := "/documents/" + ids["requirements"] + "/" + kid

			for api, path := range map[string]string{
				"/children":                   "/parent-portal",
				"/people/" + kid:              "/parent-portal/children/" + kid,
				"/people/" + kid + "/sign-in": "/people/" + kid + "/sign-in",
				"/trips/" + ids["trips"]:      "/trips/" + ids["trips"], folder: page, folder + "/file": page + "/file",
				"/memories": "/memories/waiting", "/inquiries": "/questions", "/faqs": "/faqs", "/blocks": "/blocks",
				"/money/accounts":        "/payments",
				"/money/accounts/" + kid: "/payments/" + kid, "/money/decisions": "/payments",
				"/calendar?from=2099-01-01": "/calendar?month=2099-01",
			} {
				parent.Call(church.Route("GET " + api)).Has(secret)
				parent.Open(church.Path(path)).Has(secret)
				for _, u := range []*kit.User{neighbor, other.Admin, s.Visitor()} {
					u.Call(church.Route("GET "+api)).WantAny(200, 401, 404).Lacks(secret)
					u.Open(church.Path(path)).WantAny(200, 303, 404).Lacks(secret)
				}
				other.Call("GET "+api).WantAny(200, 404).Lacks(secret)
			}
			for _, api := range []string{
				"/people",
				"/trips/" + ids["trips"] + "/people",
				folder + "/file",
				"/memories",
				"/inquiries",
				"/faqs",
				"/calendar?from=2099-01-01",
			} {
				church.Call("GET " + api).Has(secret)
				operator.Call(church.Route("GET " + api)).Has(secret)
			}

			// Planning a trip is not a right to open its documents.
			neighbor.Call(church.Route("PUT /trips/" + ids["trips"] + "/people/" + kid)).Want(404)
			church.Call(
				"POST /people/"+neighbor.PersonIn(church)+"/terms",
				obj{"role_id": newRole(church, "Planner", "trips.manage")},
			).Want(201)
			neighbor.Call(church.Route("GET /trips/"+ids["trips"]+"/people")).
				Is("people.0.documents.0.state", "submitted")
			neighbor.Call(church.Route("GET " + folder + "/file")).Want(403)
		}
	})
}

func giveSignIn(s *kit.Site, church kit.Org, by *kit.User, id, username string) *kit.User {
	by.Call(church.Route("PUT /people/"+id+"/sign-in"), obj{"username": username, "password": kit.Password}).Want(204)
	u := s.Visitor()
	u.Name, u.Email = username, username
	return u.SignIn()
}

func aged(s *kit.Site, first string, years, days int) obj {
	return obj{
		"first_name": first,
		"last_name":  "Carter",
		"birthdate":  s.Clock.Now().AddDate(-years, 0, days).Format("2006-01-02"),
	}
}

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

func TestAnUnapprovedMemoryStaysWithinTheFamily(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		church := s.Church()
		jen := s.Register("Jen Carter")
		other := s.Register("Oth Er")
		liz := church.Add(aged(s, "Liz", 14, 0))
		sister := church.Add(aged(s, "Nora", 15, 0))
		admitParent(jen, church, liz, sister)
		newRole(church, "Clerk", "people.manage", "documents.review")
		church.Admit(other, "Clerk")
		author := giveSignIn(s, church, jen, liz, "liz")
		sibling := giveSignIn(s, church, jen, sister, "nora")
		author.Call(church.Route("POST /memories"), obj{"text": "x", "photos": [][]byte{[]byte("<svg/>")}}).
			Refuses("photos", "not a JPEG")
		path := "/memories/" + author.Call(church.Route("POST /memories"), obj{
			"text":   "Sunset",
			"photos": [][]byte{kit.Photo(s.T, "upright.jpg")},
		}).Want(201).
			Str("id")
		sees := func(status int, users ...*kit.User) {
			for _, u := range users {
				for _, part := range []string{"", "/photos/1", "/photos/1?small=true"} {
					u.Call(church.Route("GET " + path + part)).Want(status)
					u.Open(church.Path(path + part)).Want(status)
				}
				u.Call(church.Route("GET /memories")).Is("items.#", map[int]string{200: "1", 404: "0"}[status])
			}
		}
		sees(200, author, jen, church.Admin)
		sees(404, sibling, other)
		jen.Call(church.Route("PUT "+path+"/status"), obj{"status": "approved"}).Want(403)

		church.Call("PUT "+path+"/status", obj{"status": "approved"}).Want(204)
		sees(404, sibling, other)
		signForm(church, liz, jen).Want(204)
		sees(200, sibling, other)
		sibling.Call(church.Route("GET "+path)).Is("author", "Liz")
		other.Call(church.Route("DELETE " + path)).Want(403)
		s.Visitor().Open(church.Path("/")).Lacks("Sunset", "Liz")
		church.Call("PUT "+path+"/status", obj{"status": "declined", "reason": "Ask first."}).Want(204)
		sees(404, sibling, other)
		author.Call("GET /api/notifications").Has("Ask first.")
		s.WantMails(0, "liz@students.invalid", "")
		jen.Call(church.Route("DELETE " + path)).Want(204)
		s.AwaitJobs()
		s.WantFiles(0)
	})
}
