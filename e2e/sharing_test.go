package e2e

import (
	"testing"
	"time"

	"muster/e2e/kit"
)

// officerWith admits someone under a role of their own, and returns the organization as they use it.
func officerWith(s *kit.Site, o kit.Org, name string, permissions ...string) kit.Org {
	role := name + "'s role"
	leader := s.Register(name)
	newRole(o, role, permissions...)
	o.Admit(leader, role)
	return usedBy(o, leader)
}

// secondAdmin is officerWith for the Admin role.
func secondAdmin(s *kit.Site, o kit.Org, name string) kit.Org {
	admin := s.Register(name)
	o.Admit(admin, "Admin")
	return usedBy(o, admin)
}

// usedBy is the organization with its calls made by someone else.
func usedBy(o kit.Org, u *kit.User) kit.Org {
	o.Admin = u
	return o
}

// giveTerm gives a member a role for ten more days.
func giveTerm(s *kit.Site, o kit.Org, u *kit.User, role string) {
	lastDay := s.Clock.Now().AddDate(0, 0, 10).Format(time.DateOnly)
	o.Call("POST /people/"+u.PersonIn(o)+"/terms", obj{"role_id": role, "ends_on": lastDay}).Want(201)
}

func setRole(o kit.Org, u *kit.User, role string) {
	o.Call("PUT /people/"+u.PersonIn(o)+"/roles", obj{"role_ids": o.Roles(role)}).Want(204)
}

func moveUnder(o, parent kit.Org, shares string) kit.Reply {
	return o.Call("POST /move", obj{"parent": parent.Slug, "shares": shares})
}

func agreeTo(o kit.Org, request string) kit.Reply {
	return o.Call("POST /affiliations/"+request+"/agree", obj{})
}

func TestManagingTheNetworkIsNotEnoughToShareEverything(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		church := s.Church()
		wren := "GET /people/" + church.Add(child("Wren", "Abbott"))
		ned := officerWith(s, church, "Ned Works", "network.manage")
		own := ned.Admin.CreateChurch("Ned's Church")

		request := moveUnder(ned, own, "everything").Want(202).Is("status", "pending").Str("id")
		agreeTo(ned, request).Want(403).Has("another leader must agree")
		agreeTo(own, request).Want(409).Has("already agreed")
		ned.Call("GET /affiliations").Want(200).Is("items.0.can_agree", "false", "items.0.may_share", `["counts"]`)
		ned.Admin.Open(church.Path("/admin-portal/network")).Want(200).
			Has("An admin of Grace Chapel must agree to share everything.").Lacks("Agree…")
		ned.Call(wren).Want(404).Lacks("Wren")
		ned.Call("POST /export").Want(403)
		church.Call("GET /tree").Want(200).Is("above", "[]")

		church.Admin.Call("GET /api/notifications").Want(200).Has("to join Ned's Church, sharing everything")
		agreeTo(church, request).Want(200).Is("status", "done")
		ned.Call(wren).Want(200).Has("Wren")
	})
}

func TestNoOtherPathSharesMoreThanTheAskerHolds(t *testing.T) {
	// Each is given the church as Ned uses it, a unit below it, and the church that he founded.
	paths := map[string]func(ned, unit, own kit.Org){
		"raising it later": func(ned, _, own kit.Org) {
			moveUnder(ned, own, "counts").Want(200)
			moveUnder(ned, own, "leaders").Want(202)
			moveUnder(ned, own, "everything").Want(202)
		},
		"answering his own invitation": func(ned, _, own kit.Org) {
			own.Call("POST /affiliations", obj{"organization": ned.Slug}).Want(200).Is("status", "done")
			ned.Call("GET /tree").Want(200).Is("shares", "counts")
		},
		"moving a unit from above": func(_, unit, own kit.Org) {
			moveUnder(unit, own, "everything").Want(202)
		},
		"keeping what a unit shares now": func(_, unit, own kit.Org) {
			moveUnder(unit, own, "").Want(202)
		},
		"inviting a unit": func(_, unit, own kit.Org) {
			own.Call("POST /affiliations", obj{"organization": unit.Slug}).Want(202)
		},
		"through a sub-organization": func(ned, unit, _ kit.Org) {
			moveUnder(unit, suborg(ned, "Annex"), "everything").Want(202)
		},
		"higher in the tree": func(ned, _, own kit.Org) {
			middle := ned.Admin.CreateChurch("Middle Church")
			moveUnder(ned, middle, "counts").Want(200)
			moveUnder(middle, own, "everything").Want(200)
		},
	}
	for name, try := range paths {
		t.Run(name, func(t *testing.T) {
			kit.Each(t, func(_ *testing.T, s *kit.Site) {
				church := s.Church()
				unit := suborg(church, "Nursery")
				wren := "GET /people/" + unit.Add(child("Wren", "Abbott"))
				ned := officerWith(s, church, "Ned Works", "network.manage")

				try(ned, usedBy(unit, ned.Admin), ned.Admin.CreateChurch("Ned's Church"))
				ned.Call("GET /people").Want(403)
				ned.Admin.Call(unit.Route(wren)).Want(404).Lacks("Wren")
				unit.Call(wren).Want(200).Has("Wren")
			})
		})
	}
}

func TestSharingLeadersTakesSeeingThemAndManagingClearances(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		church := s.Church()
		diocese := s.Register("Bea Bishop").CreateChurch("Diocese")
		viewer := officerWith(s, church, "Vi Ewer", "network.manage", "people.view")
		officer := officerWith(s, church, "Off Icer", "network.manage", "clearances.manage")
		affiliate(church, diocese, "counts")

		request := moveUnder(viewer, diocese, "leaders").Want(202).Str("id")
		diocese.Admin.Call(church.Route("GET /people")).Want(403)
		agreeTo(officer, request).Want(200).Is("status", "done")
		diocese.Admin.Call(church.Route("GET /people")).Want(200).Has("Ada")
		moveUnder(officer, diocese, "everything").Want(202)

		// Sharing less gives nothing away.
		moveUnder(viewer, diocese, "counts").Want(200).Is("status", "done")
	})
}

func TestAnAdminWithALastDayCannotKeepAnOrganizationFromAbove(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		church := s.Church()
		tim := s.Register("Tim Porary")
		wren := "GET /people/" + church.Add(child("Wren", "Abbott"))
		church.Admit(tim)
		giveTerm(s, church, tim, church.Roles("Admin")[0])
		acting := usedBy(church, tim)

		request := moveUnder(acting, tim.CreateChurch("Tim's Church"), "everything").Want(202).Str("id")
		agreeTo(acting, request).Want(403).Has("has a last day")

		// He gains nothing from a parent that others run.
		affiliate(acting, s.Register("Bea Bishop").CreateChurch("Diocese"), "everything")
		s.SweepAfter(12)
		acting.Call(wren).Want(404).Lacks("Wren")
	})
}

func TestNobodyAgreesToMoreThanTheyWereShown(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		church := s.Church()
		ned := officerWith(s, church, "Ned Works", "network.manage")
		own := ned.Admin.CreateChurch("Ned's Church")
		shown := moveUnder(ned, own, "leaders").Want(202).Str("id")
		moveUnder(ned, own, "everything").Want(202)
		agreeTo(church, shown).Want(404)

		// Nor does an admin's consent to one level carry over to a higher one.
		diocese := s.Register("Bea Bishop").CreateChurch("Diocese")
		moveUnder(church, diocese, "counts").Want(202)
		raised := moveUnder(ned, diocese, "everything").Want(202).Str("id")
		agreeTo(diocese, raised).Want(202).Is("status", "pending")
		church.Call("GET /tree").Want(200).Is("above", "[]")
	})
}

func TestAnAffiliationDiesWithTheStandingOfWhoeverAsked(t *testing.T) {
	losses := map[string]func(s *kit.Site, church kit.Org, asker *kit.User){
		"demoted": func(_ *kit.Site, church kit.Org, asker *kit.User) { setRole(church, asker, "Member") },
		"removed": func(_ *kit.Site, church kit.Org, asker *kit.User) {
			church.Call("DELETE /people/" + asker.PersonIn(church)).Want(204)
		},
		"disabled": func(s *kit.Site, _ kit.Org, asker *kit.User) {
			s.PlatformAdmin().Call(disabledRoute(asker), obj{"disabled": true, "reason": "Stolen."}).Want(204)
		},
	}
	for name, lose := range losses {
		t.Run(name, func(t *testing.T) {
			kit.Each(t, func(_ *testing.T, s *kit.Site) {
				church := s.Church()
				diocese := s.Register("Bea Bishop").CreateChurch("Diocese")
				dee := secondAdmin(s, church, "Dee Puty")
				request := moveUnder(dee, diocese, "everything").Want(202).Str("id")
				diocese.Call("GET /affiliations").Want(200).Is("items.#", "1")

				lose(s, church, dee.Admin)
				diocese.Call("GET /affiliations").Want(200).Is("items.#", "0")
				agreeTo(diocese, request).Want(404)

				// Asking for the same thing from the other side does not find her consent either.
				diocese.Call("POST /affiliations", obj{"organization": church.Slug}).Want(202)
				church.Call("GET /affiliations").Want(200).Is("items.#.invitation", "[true]")
				diocese.Admin.Call(church.Route("GET /people")).Want(404)
			})
		})
	}
}

func TestAnInvitationToANetworkDiesWithItsSendersStanding(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		church := s.Church()
		diocese := s.Register("Bea Bishop").CreateChurch("Diocese")
		dee := secondAdmin(s, diocese, "Dee Puty")
		request := dee.Call("POST /affiliations", obj{"organization": church.Slug}).Want(202).Str("id")
		s.SweepAfter(0)
		church.Call("GET /affiliations").Want(200).Is("items.#", "1")

		setRole(diocese, dee.Admin, "Member")
		agreeTo(church, request).Want(404)
		s.SweepAfter(0)
		setRole(diocese, dee.Admin, "Admin")
		agreeTo(church, request).Want(404)
		for _, o := range []kit.Org{church, diocese} {
			o.Call("GET /audit").Want(200).Has("Muster ended the request for Grace Chapel to join Diocese")
		}
	})
}

func TestASideWhoseBackerHasGoneIsAskedAgain(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		diocese := s.Church()
		next := s.Register("New Head").CreateChurch("New Network")
		parish := suborg(diocese, "Parish", s.Register("Vic Ar"))
		dee := secondAdmin(s, diocese, "Dee Puty")
		request := moveUnder(parish, next, "everything").Want(202).Str("id")
		agreeTo(dee, request).Want(202)

		setRole(diocese, dee.Admin, "Member")
		s.SweepAfter(0)
		setRole(diocese, dee.Admin, "Admin")
		agreeTo(next, request).Want(202).Is("status", "pending")
		agreeTo(diocese, request).Want(200).Is("status", "done")
	})
}

func TestConsentToShareLapsesWhenItsBackerHoldsLess(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		church := s.Church()
		diocese := s.Register("Bea Bishop").CreateChurch("Diocese")
		dee := secondAdmin(s, church, "Dee Puty")
		request := moveUnder(dee, diocese, "everything").Want(202).Str("id")
		newRole(church, "Liaison", "network.manage")
		setRole(church, dee.Admin, "Liaison")

		agreeTo(diocese, request).Want(202).Is("status", "pending")
		diocese.Admin.Call(church.Route("GET /people")).Want(404)
		agreeTo(church, request).Want(200).Is("status", "done")
	})
}
