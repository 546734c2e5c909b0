package e2e

import (
	"testing"

	"muster/e2e/kit"
)

func TestAQuestionnaireIsAskedOfOneGroupAndTallied(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		church := s.Church()
		jen := s.Register("Jen Carter")
		other := s.Register("Oth Er")
		liz := church.Add(child("Liz", "Carter"))
		jenID := admitParent(jen, church, liz)
		otherID := church.Admit(other)
		poll := "/questionnaires/" + church.Call("POST /questionnaires", obj{
			"title":    "Camp",
			"group_id": newGroup(church, "Youth", liz, jenID),
		}).Want(201).
			Str("id")
		church.Call("PUT "+poll+"/open", obj{"enabled": true}).Want(409)
		scale := church.Call("POST "+poll+"/questions", obj{"label": "How was it?", "kind": "scale", "required": true}).
			Want(201).
			Str("id")
		answer := func(u *kit.User, person, value string) kit.Reply {
			return u.Call(church.Route("PUT "+poll+"/responses/"+person), obj{"answers": obj{scale: value}})
		}
		answer(jen, liz, "5").Want(404)
		church.Call("PUT "+poll+"/open", obj{"enabled": true}).Want(204)

		jen.Open(church.Path("/")).Has("Camp")
		other.Open(church.Path("/")).Lacks("Camp")
		answer(other, otherID, "1").Want(404)
		answer(other, liz, "1").Want(404)
		answer(jen, liz, "6").Want(422)
		answer(jen, liz, "1").Want(204)
		answer(jen, liz, "5").Want(204)
		answer(jen, jenID, "2").Want(204)
		church.Call("GET "+poll+"/results").
			Is("answered", "2", "tallies.0.counts", "[0,1,0,0,1]", "tallies.0.mean", "3.5")
		church.Call("PUT "+poll+"/open", obj{"enabled": false}).Want(204)
		answer(jen, liz, "1").Want(404)
	})
}
