package e2e

import (
	"testing"

	"muster/e2e/kit"
)

// wantFlagged checks how many entries the audit log marks as a leader's for their own family.
func wantFlagged(s *kit.Site, want int) {
	s.T.Helper()
	if got := s.Count(`SELECT count(*) FROM audit_entries WHERE action = 'money.own_family'`); got != want {
		s.T.Errorf("the audit log marks %d entries as for a leader's own family, want %d", got, want)
	}
}

func TestACookieChairWhoCreditsHerOwnChildIsNoticed(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		troop := verifyTroop(s.PlatformAdmin(), s.Register("Lee Leader"), newTroop("123", "Prairie"))
		chair := s.Register("Jen Carter")
		sam := s.Register("Sam Abbott")
		liz := troop.Add(child("Liz", "Carter"))
		wren := troop.Add(child("Wren", "Abbott"))
		troop.Call("PUT /people/" + liz + "/guardians/" + troop.Admit(chair, "Cookie Chair")).Want(204)
		admitParent(sam, troop, wren)
		troop.Call("PUT /money/settings", obj{"sales": true}).Want(204)
		chair.Send(troop.Path("/sales/new"), "name", "Cookies", "share", "50", "products", "Mint 6").Want(303)
		path := "/fundraisers/" + troop.Call("GET /fundraisers").Str("items.0.id")
		order := obj{"lines": []obj{{"product": "Mint", "quantity": 3}}}
		chair.Call(troop.Route("POST "+path+"/children/"+liz), order).Want(204)
		sam.Call(troop.Route("POST "+path+"/children/"+wren), order).Want(204)
		book := chair.Call(troop.Route("GET " + path)).Want(200)
		orders := []string{book.Str("sellers.0.orders.0.id"), book.Str("sellers.1.orders.0.id")}
		chair.Call(troop.Route("POST "+path+"/handovers"), obj{"orders": orders}).Want(204)

		chair.Call(troop.Route("POST " + path + "/credits")).Want(204)
		troop.Admin.Call("GET /api/notifications").Want(200).
			Has("Jen Carter gave their own family a credit", "It is $9, for Liz Carter.").Lacks("for Wren Abbott.")
		troop.Call("GET /audit").Want(200).Has("in favor of Liz Carter, who is in their own family").Lacks("$9")
		wantFlagged(s, 1)
		sam.Call("GET /api/notifications").Want(200).Has("A credit for Wren Abbott").Lacks("own family")
		chair.Call("GET /api/notifications").Want(200).Lacks("own family")
	})
}

func TestATreasurersEntriesForTheirOwnFamilyAreNoticed(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		church := s.Church()
		jen := s.Register("Jen Carter")
		newRole(church, "Treasurer", "money.manage")
		liz := church.Add(child("Liz", "Carter"))
		self := church.Admit(jen, "Treasurer")
		husband := church.Add(obj{"first_name": "Tom", "last_name": "Carter"})
		for _, guardian := range []string{self, husband} {
			church.Call("PUT /people/" + liz + "/guardians/" + guardian).Want(204)
		}
		asJen := func(id string) purse { return purse{Org: kit.Org{Slug: church.Slug, Admin: jen}, id: id} }
		told := func() kit.Reply { return church.Admin.Call("GET /api/notifications").Want(200) }

		// Neither a charge to her own child nor a credit to someone else's favors her family.
		charge := asJen(liz).post("charge", 10000, "").Want(201).Str("id")
		asJen(church.Add(child("Wren", "Abbott"))).post("credit", 100, "").Want(201)
		purse{Org: church, id: liz}.post("credit", 100, "").Want(201)
		told().Lacks("own family")
		wantFlagged(s, 0)

		asJen(liz).post("discount", 1100, charge).Want(201)
		told().Has("Jen Carter gave their own family a discount", "It is $11, for Liz Carter.")
		asJen(liz).post("scholarship", 1200, charge).Want(201)
		told().Has("Jen Carter gave their own family a scholarship", "It is $12,")
		payment := asJen(liz).post("payment", 1300, "").Want(201).Str("id")
		told().Has("Jen Carter recorded their own family's payment", "It is $13,")
		asJen(liz).post("refund", 400, payment).Want(201)
		told().Has("Jen Carter gave their own family a refund", "It is $4,")
		asJen(liz).post("reversal", 0, charge).Want(201)
		told().Has("Jen Carter lowered their own family's balance with a reversal", "It is $77,")
		asJen(self).post("credit", 1400, "").Want(201)
		told().Has("It is $14, for Jen Carter.")
		asJen(husband).post("credit", 1500, "").Want(201)
		told().Has("It is $15, for Tom Carter.")

		asJen(liz).Call("POST /money/accounts/"+liz+"/reports", obj{"amount": 1600, "method": "cash"}).Want(204)
		report := church.Call("GET /money/decisions").Str("items.0.id")
		asJen(liz).Call("POST /money/decisions/"+report, obj{"apply": true}).Want(204)
		told().Has("It is $16, for Liz Carter.")
		wantFlagged(s, 8)
	})
}

func TestARefundThroughStripeToOnesOwnFamilyIsNoticed(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		p := newPayer(s)
		treasurer := s.Register("Tom Carter")
		newRole(p.church, "Treasurer", "money.manage")
		p.church.Call("PUT /people/" + p.liz.id + "/guardians/" + p.church.Admit(treasurer, "Treasurer")).Want(204)
		p.hears(200, s.Stripe.Complete(p.checkout(2000, 2000).Str("url"), false))
		wantFlagged(s, 0)

		refund := obj{"payment_id": p.liz.get().Str("entries.1.id"), "amount": 1500}
		treasurer.Call(p.church.Route("POST /money/accounts/"+p.liz.id+"/refunds"), refund).Want(200)
		p.church.Admin.Call("GET /api/notifications").Want(200).
			Has("Tom Carter gave their own family a refund", "It is $15, for Liz Carter.")
		wantFlagged(s, 1)
	})
}
