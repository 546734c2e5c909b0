package e2e

import (
	"slices"
	"testing"

	"muster/e2e/kit"
)

func TestAChildsShareOfSalesIsCreditedOnce(t *testing.T) {
	kit.Each(t, func(t *testing.T, s *kit.Site) {
		troop := verifyTroop(s.PlatformAdmin(), s.Register("Lee Leader"), newTroop("123", "Prairie"))
		jen := s.Register("Jen Carter")
		sam := s.Register("Sam Abbott")
		chair := s.Register("Cho Air")
		liz := troop.Add(child("Liz", "Carter"))
		wren := troop.Add(child("Wren", "Abbott"))
		admitParent(jen, troop, liz)
		admitParent(sam, troop, wren)
		troop.Admit(chair, "Cookie Chair")
		form := []string{"name", "Cookies", "share", "15", "products"}
		chair.Send(troop.Path("/sales/new"), append(form, "Mint 6")...).Want(409).Has("switched off")
		jen.Open(troop.Path("/")).Lacks(troop.Path("/sales"))
		troop.Call("PUT /money/settings", obj{"sales": true}).Want(204)
		jen.Open(troop.Path("/")).Has(troop.Path("/sales"))
		chair.Send(troop.Path("/sales/new"), append(form, "Mint 6\nLemon bars")...).
			Want(422).
			Has("Give “Lemon bars” a price")
		chair.Send(troop.Path("/sales/new"), append(form, "Mint 6\nLemon bars, $4.50")...).Want(303)
		path := "/fundraisers/" + troop.Call("GET /fundraisers").
			Is("items.0.products.1.name", "Lemon bars").
			Str("items.0.id")
		order := func(u *kit.User, seller, product string, n int) kit.Reply {
			return u.Call(
				troop.Route("POST "+path+"/children/"+seller),
				obj{"lines": []obj{{"product": product, "quantity": n, "amount": 1}}},
			)
		}
		order(jen, wren, "Mint", 1).Want(404)
		order(jen, liz, "Mint", -1).Refuses("lines", "whole number")
		order(jen, liz, "Lemon bars", 3).Want(204)
		order(jen, liz, "Mint", 1).Want(204)
		order(sam, wren, "Mint", 2).Want(204)
		jen.Call(troop.Route("GET "+path)).Is("by_product.#.quantity", "[3,1]").Lacks("Wren")
		first := chair.Call(troop.Route("GET "+path)).
			Is("sellers.#.total", "[1200,1950]", "by_product.#.amount", "[1800,1350]").
			Str("sellers.1.orders.0.id")

		handover := obj{"orders": []string{first}}
		jen.Call(troop.Route("POST "+path+"/handovers"), handover).Want(403)
		sam.Call(troop.Route("DELETE " + path + "/orders/" + first)).Want(404)
		chair.Call(troop.Route("POST "+path+"/handovers"), handover).Want(204)
		jen.Call(troop.Route("DELETE " + path + "/orders/" + first)).Want(409)
		credit := func() kit.Reply { return chair.Call(troop.Route("POST " + path + "/credits")) }
		if got := kit.Statuses(kit.Together(credit, credit)); !slices.Equal(got, []int{204, 204}) {
			t.Fatal(got)
		}
		jen.Call(troop.Route("GET /money/accounts/"+liz)).Is("entries.#.amount", "[-203]")
		chair.Call(troop.Route("POST "+path+"/handovers"), with(handover, "undo", true)).Want(409)
		chair.Call(troop.Route("PUT "+path), obj{"name": "Cookies", "share": 100}).Want(409).Has("at 15%")
		chair.Call(troop.Route("GET /money/accounts/" + liz)).Want(404)
	})
}
