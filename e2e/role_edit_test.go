package e2e

import (
	"testing"

	"muster/e2e/kit"
)

func editRole(o kit.Org, id, name string, permissions ...string) kit.Reply {
	return o.Call("PUT /roles/"+id, obj{"name": name, "permissions": append([]string{}, permissions...)})
}

func TestEditingARoleGivesTheEditorNothingForLonger(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		church := s.Church()
		tim := s.Register("Tim Porary")
		greeter := newRole(church, "Greeter")
		usher := newRole(church, "Usher")
		later := newRole(church, "Later")
		person := church.Admit(tim, "Greeter")
		giveTerm(s, church, tim, church.Roles("Admin")[0])
		giveTerm(s, church, tim, usher)
		church.Call("POST /people/"+person+"/terms", obj{"role_id": later, "starts_on": "2999-01-01"}).Want(201)
		acting := usedBy(church, tim)

		editRole(acting, greeter, "Greeter", "people.view").Want(403).Has("for longer than you can")
		editRole(acting, later, "Later", "people.view").Want(403).Has("for longer than you can")
		editRole(acting, greeter, "Welcomer").Want(200)
		editRole(acting, usher, "Usher", "people.view").Want(200)
		s.SweepAfter(12)
		acting.Call("GET /people").Want(403)
	})
}

func TestEditingARoleIsNoWayOutOfAClearance(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		church := s.Church()
		dee := s.Register("Dee Puty")
		wren := "GET /people/" + church.Add(child("Wren", "Abbott"))
		driver := newRole(church, "Driver")
		greeter := newRole(church, "Greeter")
		other := newRole(church, "Other")
		newRole(church, "Editor", "roles.manage", "people.view")
		church.Admit(dee, "Editor", "Driver", "Greeter")
		rule := obj{"name": "Driving check", "roles": []string{driver}, "required_from": longAgo}
		church.Call("POST /clearance-types", rule).Want(201)
		editor := usedBy(church, dee)

		editor.Call("DELETE /roles/"+driver).Want(403).Has("Driving check", "which you hold")
		editRole(editor, greeter, "Greeter", "people.view").Want(403).Has("which you hold")
		editRole(editor, other, "Renamed").Want(200)
		editor.Call(wren).Want(403).Lacks("Wren")
	})
}

func TestAMissingSecondFactorLetsNobodyGiveMore(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		church := s.Church()
		diocese := s.Register("Bea Bishop").CreateChurch("Diocese")
		bo := secondAdmin(s, church, "Bo Second")
		role := newRole(church, "Greeter")
		request := moveUnder(bo, diocese, "everything").Want(202).Str("id")
		addAuthenticator(s, church.Admin)
		church.Call("PUT /require-second-factor", obj{"enabled": true}).Want(204)

		editRole(bo, role, "Greeter", "people.view").Want(403).Is("code", "second_factor_required")
		agreeTo(diocese, request).Want(404)
	})
}
