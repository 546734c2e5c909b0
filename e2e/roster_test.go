package e2e

import (
	"testing"

	"muster/e2e/kit"
)

func TestTheRosterIsSearchedAndPaged(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		church := s.Church()
		for _, name := range []string{"Zoë Young", "Émile Éclair", "Sean O’Brien", "ann baker"} {
			church.Admit(s.Register(name))
		}
		first := church.Call("GET /people?limit=3").Is("items.#.last_name", `["Admin","baker","Éclair"]`)
		church.Call("GET /people?limit=3&after="+first.Str("next")).
			Is("items.#.first_name", `["Sean","Zoë"]`, "next", "")
		for q, want := range map[string]string{
			"ECLAIR":      "1",
			"young+zoe":   "1",
			"obrien":      "1",
			"o%27brien":   "1",
			"%25":         "0",
			"_":           "0",
			"example.org": "5",
		} {
			church.Call("GET /people?q="+q).Is("items.#", want)
		}
		church.Call("GET /people?limit=201").Refuses("limit", "200")
		church.Call("GET /people?after=nonsense").Refuses("after", "first page")
	})
}

func TestEndingAMembership(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		church := s.Church()
		pat := s.Register("Pat Lee")
		person := church.Admit(pat, "Admin")
		church.Call("DELETE /people/" + person).Want(204)
		pat.Call(church.Route("GET ")).Want(404)
		pat.Call("GET /api/me").Is("status", "pending", "memberships", "[]")
		pat.Open(church.Path("/admin-portal")).RedirectsTo("/welcome")
		church.Call("GET /people").Lacks("Pat")
		church.Call("GET /audit").Is("items.0.action", "person.removed")
		s.WantMails(1, pat.Email, "has ended")

		church.Admit(pat)
		church.Call("GET /people?q=pat").Is("items.#", "1", "items.0.id", person, "items.0.roles.#.name", `["Member"]`)
	})
}

func TestNoPathLeavesAnOrganizationWithoutAnAdmin(t *testing.T) {
	kit.Each(t, func(t *testing.T, s *kit.Site) {
		church := s.Church()
		operator := s.PlatformAdmin()
		ada := church.Admin
		bo := s.Register("Bo Second")
		church.Admit(bo)
		self := "/people/" + ada.PersonIn(church)
		demote := obj{"role_ids": []string{}}
		for _, u := range []*kit.User{ada, operator} {
			u.Call(church.Route("DELETE " + self)).Want(409).Has("without an admin")
			u.Call(church.Route("PUT "+self+"/roles"), demote).Want(409)
		}
		ada.Send(church.Path("/leave")).Want(409).Has("without an admin")

		races := map[string]func(by *kit.User, o kit.Org, own, other string) kit.Reply{
			"demote": func(by *kit.User, o kit.Org, _, other string) kit.Reply {
				return by.Call(o.Route("PUT /people/"+other+"/roles"), demote)
			},
			"remove": func(by *kit.User, o kit.Org, _, other string) kit.Reply {
				return by.Call(o.Route("DELETE /people/" + other))
			},
			"leave": func(by *kit.User, o kit.Org, own, _ string) kit.Reply {
				return by.Call(o.Route("DELETE /people/" + own))
			},
		}
		for name, act := range races {
			for range 4 {
				o := ada.CreateChurch("Race " + name)
				a := ada.PersonIn(o)
				b := o.Admit(bo, "Admin")
				got := kit.Statuses(
					kit.Together(func() kit.Reply { return act(ada, o, a, b) }, func() kit.Reply {
						return act(bo, o, b, a)
					}),
				)
				if got[0] != 204 || got[1] < 400 {
					t.Errorf("%s at once: %v", name, got)
				}
				operator.Call(o.Route("GET /people")).Is(`items.#(roles.0.name=="Admin")#|#`, "1")
			}
		}
	})
}

func TestAProfileChangeReachesEveryOrganization(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		church := s.Church()
		pat := s.Register("Pat Lee")
		other := church.Admin.CreateChurch("Other Church")
		church.Admit(pat)
		pat.AskToJoin(other)
		pat.Call("PUT /api/me/profile", obj{"name": "Patricia Moss"}).Want(204)
		church.Call("GET /people?q=moss").Is("items.0.first_name", "Patricia")
		other.Call("GET /join-requests?q=moss").Is("items.0.name", "Patricia Moss")
	})
}

func TestEveryLookOfAPlatformAdminIsAudited(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		church := s.Church()
		operator := s.PlatformAdmin()
		operator.Open(church.Path("/admin-portal")).Has("as platform admin")
		operator.Call(church.Route("GET /people")).Want(200)
		church.Call("GET /audit?q=looked").Is("items.#", "2", "items.0.actor", "Olive Operator", "items.0.detail",
			"API call "+church.Route("GET /people"))
	})
}
