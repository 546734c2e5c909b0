package e2e

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"muster/e2e/kit"
)

func TestAFamilyTransfersOnceEveryoneHasAgreed(t *testing.T) {
	kit.Each(t, func(t *testing.T, s *kit.Site) {
		from := s.Church()
		to := s.Register("Rex Receiver").CreateChurch("Hill Chapel")
		jen := s.Register("Jen Carter")
		sam := s.Register("Sam Carter")
		liz := from.Add(with(child("Liz", "Carter"), "birthdate", "2016-04-09"))
		from.Call("POST /people/"+admitParent(jen, from, liz)+"/terms", obj{"role_id": from.Roles("Admin")[0]}).
			Want(201)
		admitParent(sam, from, liz)
		request := obj{"to": to.Slug, "family": true}
		jen.Call(from.Route("POST /transfers/preview"), request).
			Is("people.#.name", `["Jen Carter","Liz Carter","Sam Carter"]`)
		to.Call("GET /transfers").Is("items.#", "0")

		id := jen.Call(from.Route("POST /transfers"), request).Want(201).Str("id")
		jen.Call(from.Route("POST /transfers"), request).Want(409)
		from.Call("POST /transfers/"+id+"/stop", obj{}).Want(403)
		to.Call("POST /transfers/"+id+"/agree").Is("status", "pending", "unnamed", "1").Lacks("Sam")
		to.Call("GET /people").Is("items.#", "1")
		agree := func() kit.Reply { return sam.Call("POST /api/me/transfers/" + id + "/agree") }
		if got := kit.Statuses(kit.Together(agree, agree)); !slices.Equal(got, []int{200, 409}) {
			t.Errorf("agreeing twice: %v", got)
		}

		from.Call("GET /people").Lacks("Carter")
		to.Call("GET /people?q=liz").Is("items.#", "1", "items.0.birthdate", "2016-04-09", "items.0.guardians.#", "2")
		to.Call("GET /people?q=jen").Is("items.0.roles.#.name", `["Parent"]`)
		jen.Call(from.Route("GET /children")).Want(404)
		from.Admin.Call("GET /api/notifications").Has("completed it")
		from.Call("GET /audit").Has("transfer.completed")
	})
}

func TestManagersStartTransfersButCannotAgreeForSomeone(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		from := s.Church()
		to := s.Register("Rex Receiver").CreateChurch("Hill Chapel")
		pat := s.Register("Pat Lee")
		send := func() string {
			return "/transfers/" + from.Call("POST /transfers", obj{
				"to":     to.Slug,
				"people": []string{pat.PersonIn(from)},
			}).Want(201).
				Str("id")
		}
		from.Admit(pat)
		path := send()
		from.Call("POST " + path + "/agree").Want(409)
		to.Call("POST "+path+"/agree").Is("status", "pending").Lacks("Pat")
		pat.Call("POST /api/me"+path+"/stop", obj{"reason": "Staying"}).Is("status", "declined")
		from.Call("POST "+send()+"/stop", obj{}).Is("status", "cancelled")
		s.PlatformAdmin().Call("POST /api/admin"+send()+"/stop", obj{}).Is("status", "cancelled")

		path = send()
		s.Clock.Advance(30*24*time.Hour + time.Minute)
		for _, u := range []*kit.User{pat, from.Admin, to.Admin} {
			u.SignIn()
		}
		pat.Call("POST /api/me" + path + "/agree").Want(409).Has("expired")

		// Asking for a stranger looks the same as asking for a member.
		for _, email := range []string{"stranger@example.org", pat.Email} {
			path = "/transfers/" + to.Call("POST /transfers/call", obj{"from": from.Slug, "email": email}).
				Want(201).
				Is("people.#", "0", "status", "pending").
				Str("id")
		}
		pat.Open(from.Path("/")).Has("Hill Chapel")
		pat.Call("POST /api/me"+path+"/agree").Is("status", "completed")
		pat.Call("GET /api/me").Is("memberships.#.slug", `["hill-chapel"]`)
	})
}

func TestATransferThatCannotFinishChangesNothing(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		operator := s.PlatformAdmin()
		from := s.Church()
		to := s.Register("Rex Receiver").CreateChurch("Hill Chapel")
		jen := s.Register("Jen Carter")
		admitParent(jen, from, from.Add(child("Liz", "Carter")))
		plan := operator.Call("POST /api/admin/plans", obj{"name": "Tiny", "max_people": 2}).Str("id")
		operator.Call("PUT /api/admin/organizations/"+orgID(to)+"/terms", obj{"plan_id": plan}).Want(204)
		id := jen.Call(from.Route("POST /transfers"), obj{"to": to.Slug, "family": true}).Want(201).Str("id")
		to.Call("POST /transfers/" + id + "/agree").Want(409).Has("Tiny")
		to.Call("GET /people").Lacks("Carter")
		jen.Call(from.Route("GET /children")).Has("Liz")
		operator.Call("GET /api/admin/transfers").Is("items.0.status", "pending")
		from.Call("POST /transfers", obj{"to": to.Slug}).Want(409).Has("admin")
	})
}

func TestAGuardianWhoStaysBehindIsTold(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		from := s.Church()
		to := s.Register("Rex Receiver").CreateChurch("Hill Chapel")
		jen := s.Register("Jen Carter")
		sam := s.Register("Sam Carter")
		liz := from.Add(child("Liz", "Carter"))
		admitParent(jen, from, liz)
		admitParent(sam, from, liz)
		id := jen.Call(from.Route("POST /transfers"), obj{"to": to.Slug, "people": []string{liz}}).
			Is("people.0.guardians_left", `["Sam Carter"]`).
			Str("id")
		to.Call("POST /transfers/"+id+"/agree").Is("status", "pending")
		from.Call("POST /transfers/"+id+"/agree").Is("status", "completed")
		sam.Call("GET /api/notifications").Has("Liz Carter has moved to Hill Chapel")
		jen.Call("GET /api/notifications").Lacks("has moved")
		jen.Call(to.Route("GET /children")).Has("Liz")
	})
}

func TestAWaitingTransferStaysOnTheDashboardBehindSettledOnes(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		from := s.Church()
		to := s.Register("Hal Hill").CreateChurch("Hill Chapel")
		start := func(u *kit.User) string {
			return u.Call(from.Route("POST /transfers"), obj{"to": to.Slug}).Want(201).Str("id")
		}
		waiting := s.Register("Wanda Waits")
		from.Admit(waiting)
		start(waiting)
		for i := range 3 {
			fickle := s.Register(fmt.Sprint("Fickle Member", i))
			from.Admit(fickle)
			for range 7 {
				fickle.Call("POST /api/me/transfers/" + start(fickle) + "/stop").Want(200)
			}
		}
		to.Admin.Open(to.Path("/admin-portal")).Has("Answer a transfer from")
	})
}
