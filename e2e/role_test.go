package e2e

import (
	"testing"
	"time"

	"muster/e2e/kit"
)

func newRole(o kit.Org, name string, permissions ...string) string {
	return o.Call("POST /roles", obj{"name": name, "permissions": append([]string{}, permissions...)}).
		Want(201).
		Str("id")
}

func TestNobodyGrantsMoreThanTheyHold(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		church := s.Church()
		deputy := s.Register("Dee Puty")
		pat := s.Register("Pat Lee")
		own := newRole(church, "Co-leader", "roles.manage", "roles.assign", "requests.review")
		auditor := newRole(church, "Auditor", "audit.view")
		deputyID := church.Admit(deputy, "Co-leader")
		patID := church.Admit(pat)
		call := func(route string, body ...any) kit.Reply { return deputy.Call(church.Route(route), body...) }

		call("POST /roles", obj{"name": "Spy", "permissions": []string{"audit.view"}}).Want(403)
		call("PUT /roles/"+own, obj{
			"name":        "Co-leader",
			"permissions": []string{"roles.manage", "audit.view"},
		}).Want(403)
		call("PUT /roles/"+auditor, obj{"name": "Auditor", "permissions": []string{}}).Want(403)
		for _, role := range []string{auditor, church.Roles("Admin")[0]} {
			call("POST /people/"+deputyID+"/terms", obj{"role_id": role}).Want(403).Has("more than you can do")
			call("POST /invitations", obj{"emails": "friend@example.org", "role_ids": []string{role}}).Want(403)
		}
		call("POST /roles", obj{"name": "Odd", "permissions": []string{"fly"}}).Want(422)
		call("POST /roles", obj{"name": "auditor"}).Has("already")

		greeter := call("POST /roles", obj{"name": "Greeter", "permissions": []string{"people.view"}}).Want(201).
			Str("id")
		pat.Call(church.Route("GET /people")).Want(403)
		call("POST /people/"+patID+"/terms", obj{"role_id": greeter}).Want(201)
		pat.Call(church.Route("GET /people")).Want(200)
		church.Admin.Open(church.Path("/admin-portal/people/"+patID)).
			Has("See everyone on the roster", "Greeter").
			Lacks("Read the audit log")
		church.Call("PUT /roles/"+greeter, obj{"name": "Greeter", "permissions": []string{}}).Want(200)
		pat.Call(church.Route("GET /people")).Want(403)
		church.Call("GET /audit").Has("Greeter").Lacks("Spy")
	})
}

func TestATermLastsThroughItsLastDayInTheOrganizationsZone(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		zone, _ := time.LoadLocation("Pacific/Honolulu")
		admin := s.Register("Ada Admin")
		pat := s.Register("Pat Lee")
		made := admin.Call(
			"POST /api/onboarding/create-organization",
			with(kit.ChurchBody("Island Church"), "time_zone", zone.String()),
		).Want(201)
		church := kit.Org{Admin: admin, Slug: made.Str("slug"), Code: made.Str("join_code")}
		year, month, today := s.Clock.Now().In(zone).Date()
		day := func(n int) time.Time { return time.Date(year, month, today+n, 0, 0, 0, 0, zone) }
		id := church.Admit(pat)
		clerk := newRole(church, "Clerk", "people.view")
		terms := "/people/" + id + "/terms"
		church.Call("POST "+terms, obj{
			"role_id":   clerk,
			"starts_on": day(3).Format(time.DateOnly),
			"ends_on":   day(2).Format(time.DateOnly),
		}).Want(422)
		church.Call("POST "+terms, obj{
			"role_id":   clerk,
			"starts_on": day(2).Format(time.DateOnly),
			"ends_on":   day(3).Format(time.DateOnly),
		}).Want(201)

		// Neither way of adding a role may touch the dated one.
		const dated = `terms.#(role.name=="Clerk")`
		before := church.Call("GET /people/" + id + "/access").Str(dated)
		church.Call("POST "+terms, obj{"role_id": church.Roles("Volunteer")[0]}).Want(201)
		church.Call("PUT /people/"+id+"/roles", obj{"role_ids": church.Roles("Member", "Volunteer", "Parent")}).
			Want(204)
		church.Call("GET /people/"+id+"/access").Is(dated, before, "terms.#", "4")

		for _, moment := range []struct {
			at   time.Time
			want int
		}{
			{at: day(2).Add(-time.Minute), want: 403},
			{at: day(2), want: 200},
			{at: day(4).Add(-time.Minute), want: 200},
			{at: day(4), want: 403},
		} {
			s.Clock.Set(moment.at)
			pat.Call(church.Route("GET /people")).Want(moment.want)
			pat.Open(church.Path("/admin-portal/people")).Want(moment.want)
		}
	})
}

func TestAnEndDateCannotStrandAnOrganization(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		church := s.Church()
		day := func(n int) string { return s.Clock.Now().AddDate(0, 0, n).Format(time.DateOnly) }
		self := church.Admin.PersonIn(church)
		next := church.Admit(s.Register("Nex Tup"))
		admin := church.Roles("Admin")[0]
		own := "/people/" + self + "/terms/" + church.Call("GET /people/"+self+"/access").Str("terms.0.id")
		church.Call("PUT "+own, obj{"role_id": admin, "ends_on": day(10)}).Want(409)
		church.Call("DELETE " + own).Want(409)

		theirs := "/people/" + next + "/terms/" + church.Call("POST /people/"+next+"/terms", obj{
			"role_id":   admin,
			"starts_on": day(12),
		}).Want(201).
			Str("id")
		church.Call("PUT "+own, obj{"role_id": admin, "ends_on": day(10)}).Want(409) // a day's gap
		church.Call("PUT "+own, obj{"role_id": admin, "ends_on": day(11)}).Want(200)
		church.Call("PUT "+theirs, obj{"role_id": admin, "starts_on": day(12), "ends_on": day(400)}).Want(409)
		church.Call("DELETE " + theirs).Want(409)
		church.Call("DELETE /people/" + next).Want(409)
	})
}

func TestSomeoneWhoReturnsIsListedOnceWithBothPeriods(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		church := s.Church()
		pat := s.Register("Pat Lee")
		id := church.Admit(pat, "Volunteer")
		pat.Send(church.Path("/leave")).Want(303)
		s.Clock.Advance(72 * time.Hour)
		church.Admit(pat)
		church.Call("GET /people?q=pat").Is("items.#.id", `["`+id+`"]`, "items.0.roles.#.name", `["Member"]`)
		church.Call("GET /people/"+id+"/access").Is("periods.#", "2", `periods.#(ended_at%"2*")#|#`, "1")
	})
}

func TestOneAccountInSeveralOrganizations(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		church := s.Church()
		pat := s.Register("Pat Lee")
		church.Admit(pat)
		own := pat.CreateChurch("Hill Chapel")
		pat.Open("/").RedirectsTo(church.Path("/")).Follow().Has(`href="/hill-chapel/"`)
		pat.Call(church.Route("GET /people")).Want(403)
		pat.Call("PUT /api/me/primary", obj{"slug": own.Slug}).Want(204)
		pat.Open("/").RedirectsTo(own.Path("/"))
		pat.Call("GET /api/me").Is("memberships.#(primary==true)#.slug", `["hill-chapel"]`)
	})
}

func TestNobodyLengthensTheirOwnTerm(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		church := s.Church()
		deputy := s.Register("Dee Puty")
		day := func(n int) string { return s.Clock.Now().AddDate(0, 0, n).Format(time.DateOnly) }
		role := newRole(church, "Co-leader", "roles.assign")
		person := "/people/" + church.Admit(deputy)
		reader := newRole(church, "Reader", "people.view")
		term := person + "/terms/" + church.Call("POST "+person+"/terms", obj{"role_id": role, "ends_on": day(10)}).
			Str("id")
		deputy.Call(church.Route("PUT "+term), obj{}).Want(403).Has("longer than your own term")
		deputy.Call(church.Route("POST "+person+"/terms"), obj{"role_id": role, "starts_on": day(11)}).Want(403)
		deputy.Call(church.Route("PUT "+person+"/roles"), obj{"role_ids": []string{role, reader}}).Want(403)
		deputy.Call(church.Route("POST "+person+"/terms"), obj{"role_id": reader, "ends_on": day(10)}).Want(201)
		deputy.Call(church.Route("PUT "+term), obj{"ends_on": day(5)}).Want(200)
	})
}
