package e2e

import (
	"testing"

	"muster/e2e/kit"
)

const longAgo = "2020-01-01"

func TestAnAdminWhoIsNotClearedCannotLeaveTheNetwork(t *testing.T) {
	for name, lapsed := range map[string]bool{"lapsed": true, "never had it": false} {
		t.Run(name, func(t *testing.T) {
			kit.Each(t, func(_ *testing.T, s *kit.Site) {
				church := s.Church()
				diocese := s.Register("Bea Bishop").CreateChurch("Diocese")
				ada := church.Admin.PersonIn(church)
				wren := "GET /people/" + church.Add(child("Wren", "Abbott"))
				affiliate(church, diocese, "leaders")
				clearance := newClearance(diocese, longAgo)
				if lapsed {
					recordClearance(s, diocese.Admin, church, ada, clearance, -1).Want(204)
				}

				church.Call("POST /move", obj{"parent": nil}).Want(403).Has("out of its network")
				own := church.Admin.CreateChurch("Ada's Network")
				moveUnder(church, own, "counts").Want(403).Has("out of its network")
				own.Call("POST /affiliations", obj{"organization": church.Slug}).Want(403).Has("out of its network")
				church.Admin.Open(church.Path("/admin-portal/network")).Want(200).
					Has("out of its network").Lacks("Leave…")
				church.Call(wren).Want(403).Lacks("Wren")

				recordClearance(s, diocese.Admin, church, ada, clearance, 99).Want(204)
				church.Call("POST /move", obj{"parent": nil}).Want(200).Is("status", "done")
			})
		})
	}
}

func TestNobodyEscapesAClearanceFromHigherInTheTree(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		church := s.Church()
		diocese := s.Register("Bea Bishop").CreateChurch("Diocese")
		ned := officerWith(s, church, "Ned Works", "network.manage")
		nursery := suborg(ned, "Nursery")
		wren := "GET /people/" + nursery.Add(child("Wren", "Abbott"))
		affiliate(church, diocese, "counts")
		rule := obj{"name": "Check", "roles": []string{"admin"}, "required_from": longAgo, "below": true}
		diocese.Call("POST /clearance-types", rule).Want(201)

		// He needs it only in the nursery, where he is an admin.
		ned.Call("POST /move", obj{"parent": nil}).Want(403).Has("out of its network")
		ned.Call("DELETE /suborgs/" + nursery.Slug).Want(403).Has("out of its network")
		nursery.Call(wren).Want(403).Lacks("Wren")
	})
}

func TestARequestToLeaveWaitsAgainOnceItsBackersClearanceLapses(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		diocese := s.Church()
		parish := suborg(diocese, "Parish", s.Register("Vic Ar"))
		clearance := newClearance(diocese, "2999-01-01")
		recordClearance(s, diocese.Admin, parish, parish.Admin.PersonIn(parish), clearance, 0).Want(204)
		request := parish.Call("POST /move", obj{"parent": nil}).Want(202).Str("id")

		s.SweepAfter(2)
		parish.Call("GET /affiliations").Want(200).Is("items.0.your_turn", "true", "items.0.can_agree", "false")
		agreeTo(parish, request).Want(403).Has("ran out")
	})
}

func TestAUnitsClearanceBindsLeadersFromAbove(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		church := s.Church()
		diocese := s.Register("Bea Bishop").CreateChurch("Diocese")
		wren := "GET /people/" + church.Add(child("Wren", "Abbott"))
		affiliate(church, diocese, "everything")
		bea := usedBy(church, diocese.Admin)
		bea.Call(wren).Want(200).Has("Wren")

		clearance := newClearance(church, longAgo)
		bea.Call(wren).Want(403).Has("Background check", "Join the roster of Grace Chapel").Lacks("Wren")
		bea.Call("GET /people").Want(200).Has("Ada").Lacks("Wren")
		bea.Call("POST /export").Want(403)
		bea.Call("DELETE /clearance-types/" + clearance).Want(403)
		diocese.Call("GET /audit").Want(200)

		// As a plain member she still needs it, for the roles that she brings.
		person := usedBy(church, s.PlatformAdmin()).Admit(bea.Admin)
		bea.Call(wren).Want(403).Lacks("Wren")
		recordClearance(s, church.Admin, church, person, clearance, 99).Want(204)
		bea.Call(wren).Want(200).Has("Wren")
	})
}

func TestAnAdminWhoIsNotClearedCannotLiftTheRequirement(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		church := s.Church()
		wren := "GET /people/" + church.Add(child("Wren", "Abbott"))
		path := "/clearance-types/" + newClearance(church, longAgo)
		rule := obj{"name": "Background check", "roles": []string{"leaders"}, "required_from": longAgo, "below": true}

		church.Call("DELETE " + path).Want(403).Has("cannot delete it")
		looser := obj{"roles": []string{"steward"}, "required_from": "2999-01-01", "below": false}
		for field, value := range looser {
			church.Call("PUT "+path, with(rule, field, value)).Want(403).Has("ask for less")
		}
		church.Call("PUT "+path, with(rule, "name", "Police check")).Want(200)
		church.Admin.Open(church.Path("/admin-portal/safety")).Want(200).Has("cannot delete it").Lacks("Delete…")
		church.Call(wren).Want(403).Lacks("Wren")

		s.PlatformAdmin().Call(church.Route("DELETE " + path)).Want(204)
		church.Call(wren).Want(200).Has("Wren")
		church.Call("GET /audit").Want(200).Has("Olive Operator stopped asking for the clearance Police check")
	})
}

func TestARequirementCannotBeLiftedJustBeforeItBinds(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		church := s.Church()
		dee := secondAdmin(s, church, "Dee Puty")
		clearance := newClearance(church, "2999-01-01")
		dee.Call("DELETE /clearance-types/" + clearance).Want(403).Has("cannot delete it")
		recordClearance(s, church.Admin, church, dee.Admin.PersonIn(church), clearance, 99).Want(204)
		dee.Call("DELETE /clearance-types/" + clearance).Want(204)
	})
}

func TestALapsedLeaderCannotRecordOthersClearances(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		church := s.Church()
		dee := secondAdmin(s, church, "Dee Puty").Admin
		val := church.Admit(s.Register("Val Unteer"), "Volunteer")
		clearance := newClearance(church, longAgo)

		// Ada never had one, and may record the first.
		recordClearance(s, church.Admin, church, dee.PersonIn(church), clearance, 0).Want(204)
		recordClearance(s, dee, church, val, clearance, 99).Want(204)
		records := "/people/" + val + "/clearances"
		record := church.Call("GET " + records).Want(200).Str("clearances.0.records.0.id")

		s.SweepAfter(2)
		recordClearance(s, dee, church, church.Admin.PersonIn(church), clearance, 99).Want(403).Has("ran out")
		dee.Call(church.Route("DELETE " + records + "/" + record)).Want(403).Has("ran out")
		dee.Open(church.Path(records)).Want(200).Has("cannot record").Lacks("Record one", "Remove…")
	})
}
