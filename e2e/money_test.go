package e2e

import (
	"encoding/csv"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/tidwall/gjson"

	"muster/e2e/kit"
)

// purse is one person's account, as its treasurer uses it.
type purse struct {
	kit.Org
	id string
}

func (p purse) get() kit.Reply { return p.Call("GET /money/accounts/" + p.id) }

func (p purse) post(kind string, amount int64, parent string) kit.Reply {
	body := obj{"kind": kind, "amount": amount, "description": "=Dues", "method": "cash"}
	if parent != "" {
		body["parent_id"] = parent
	}
	return p.Call("POST /money/accounts/"+p.id+"/entries", body)
}

// payAsShown pays each amount that the statement says is due, which must be want.
func (p purse) payAsShown(want string) {
	for _, due := range gjson.Parse(p.get().Is("dues.#.unpaid", want).Str("dues.#.unpaid")).Array() {
		p.post("payment", due.Int(), "").Want(201)
	}
	p.get().Is("balance", "0", "dues.#(unpaid>0)#|#", "0")
}

func TestPayingTheAmountsShownLeavesZero(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		church := s.Church()
		for _, c := range []struct {
			charge        int64
			percent, left string
		}{{charge: 999, percent: "50 %", left: "[499]"}, {charge: 29998, percent: "30%", left: "[20999]"}} {
			p := purse{Org: church, id: church.Add(child("Liz", c.left))}
			church.Admin.Send(
				church.Path(
					"/admin-portal/money/accounts/"+p.id+"?kind=discount&entry="+
						p.post("charge", c.charge, "").Str("id"),
				),
				"amount",
				c.percent,
			).Want(303)
			p.payAsShown(c.left)
		}
		for deposit, want := range map[int]string{0: "[3334,3333,3333]", 2000: "[2000,2667,2667,2666]"} {
			church.Call("PUT /money/settings", obj{"instalments": 3, "deposit": deposit}).Want(204)
			p := purse{Org: church, id: church.Add(child("Nora", want))}
			church.Call("PUT /trips/" + newTrip(church, obj{"cost": 10000}) + "/people/" + p.id).Want(200)
			p.get().Is("dues.@reverse.0.on", "2099-07-03")
			p.payAsShown(want)
		}
		church.Call("GET /money").Is("owed", "0", "trips.#.collected", "[10000,10000]")
		church.Call("PUT /money/settings", obj{"currency": "EUR"}).Want(409)

		p := purse{Org: church, id: church.Add(child("Wren", "Abbott"))}
		page := church.Path("/admin-portal/money/accounts/" + p.id)
		for _, typed := range []string{"$1,250", "1250.5", " 1,250.50 "} {
			church.Admin.Send(page, "amount", typed, "method", "cash").Want(303)
		}
		church.Admin.Send(page, "amount", "1.250,50", "method", "cash").Want(422).Has("a dot before")
		p.get().Is("entries.#.amount", "[-125000,-125050,-125050]")
	})
}

func TestNoMoreIsRefundedThanWasPaid(t *testing.T) {
	kit.Each(t, func(t *testing.T, s *kit.Site) {
		church := s.Church()
		p := purse{Org: church, id: church.Add(child("Liz", "Carter"))}
		payment := p.post("payment", 2000, "").Str("id")
		p.post("refund", 1500, payment).Want(201)
		p.post("refund", 1000, payment).Want(409).Has("Only $5")
		p.post("reversal", 0, payment).Want(409)
		p.get().Is("balance", "-500")
		for range 6 {
			payment := p.post("payment", 2000, "").Str("id")
			refund := func(amount int64) func() kit.Reply {
				return func() kit.Reply { return p.post("refund", amount, payment) }
			}
			if got := kit.Statuses(kit.Together(refund(1500), refund(1000))); !slices.Equal(got, []int{201, 409}) {
				t.Fatal(got)
			}
		}
	})
}

func TestAFamilysMoneyFromEnrollmentToWithdrawal(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		church := s.Church()
		jen := s.Register("Jen Carter")
		clerk := s.Register("Cle Rk")
		liz := purse{Org: church, id: church.Add(child("Liz", "Carter"))}
		nora := purse{Org: church, id: church.Add(child("Nora", "Carter"))}
		admitParent(jen, church, liz.id, nora.id)
		newRole(church, "Clerk", "people.manage", "trips.manage", "audit.view")
		church.Admit(clerk, "Clerk")
		decide := func(apply bool) {
			path := "POST /money/decisions/" + church.Call("GET /money/decisions").Is("items.#", "1").Str("items.0.id")
			church.Call(path, obj{"apply": apply}).Want(204)
			church.Call(path, obj{"apply": apply}).Want(404)
		}
		people := "/trips/" + newTrip(church, obj{"cost": 8500, "capacity": 1}) + "/people/"
		for _, p := range []purse{liz, liz, nora} {
			jen.Call(church.Route("PUT " + people + p.id)).Want(200)
		}
		jen.Call(church.Route("GET /money/accounts")).Is("items.#.balance", "[0,8500,0]")
		jen.Open(church.Path("/")).Has("Pay $85 for Camp")

		report := church.Route("POST /money/accounts/" + liz.id + "/reports")
		jen.Call(report, obj{"amount": 3123, "method": "transfer"}).Refuses("method", "does not take")
		jen.Call(report, obj{"amount": 3123, "method": "cash"}).Want(204)
		liz.get().Is("balance", "8500")
		clerk.Call(church.Route("GET /money/decisions")).Is("items.#", "0")
		decide(true)
		s.WantMails(1, jen.Email, "Receipt")
		jen.Call(report, obj{"amount": 3123, "method": "cash"}).Want(204)
		church.Call("GET /money/decisions").Is("items.0.maybe_recorded", "true")
		decide(false)
		clerk.Call(church.Route("GET /money/accounts/" + liz.id)).Want(403)
		clerk.Call(church.Route("GET /audit")).Has("money.entry_added").Lacks("$31")

		jen.Call(church.Route("DELETE " + people + liz.id)).Want(204)
		nora.get().Is("balance", "8500")
		liz.get().Is("balance", "5377")
		decide(true)
		liz.get().Is("balance", "-3123", "entries.2.description", "charge Camp: No longer going")
		s.WantMails(1, jen.Email, "A reversal for Liz")
		nora.post("payment", 4000, "").Want(201)

		dues := obj{"description": "Spring", "amount": 1000, "only": "children"}
		church.Call("POST /money/dues", dues).Is("total", "2000")
		nora.get().Is("balance", "4500")
		church.Call("POST /money/dues", with(dues, "commit", true)).Is("people.#", "2")
		church.Call("POST /money/dues", with(with(dues, "description", " SPRING "), "commit", true)).
			Is("people.#", "0", "skipped", "2")
		nora.get().Is("dues.#.unpaid", "[1000,4500]") // the later charge does not take the camp's payment
		church.Call("POST /money/reminders").Is("people", "1")
		s.WantMails(1, jen.Email, "is due for Nora")
	})
}

func TestEveryFigureIsTheSumOfItsEntries(t *testing.T) {
	kit.Each(t, func(t *testing.T, s *kit.Site) {
		church := s.Church()
		random := rand.New(rand.NewPCG(1, 0))
		purses := []purse{
			{Org: church, id: church.Add(child("Liz", "Carter"))},
			{Org: church, id: church.Add(child("Nora", "Carter"))},
		}
		ids := map[string][]string{}
		done := map[string]bool{}
		for range 150 {
			p := pick(random, purses)
			kind := pick(random, strings.Fields("charge payment credit discount scholarship refund reversal"))
			parent := ""
			if len(ids[p.id]) > 0 {
				parent = pick(random, ids[p.id])
			}
			before := p.get()
			reply := p.post(kind, 1+random.Int64N(5000), parent)
			after := p.get()
			if reply.Status == 201 {
				ids[p.id] = append(ids[p.id], reply.Str("id"))
				done[kind] = true
			} else if after.Body != before.Body {
				t.Fatalf("a refused %s changed the account", kind)
			}
			total := sum(after, "entries.#.amount")
			after.Is("balance",
				fmt.Sprint(total), "charged", fmt.Sprint(sum(after, "dues.#.amount")), "entries.#(remaining<0)#|#", "0")
			if sum(after, "dues.#.unpaid") != max(0, total) || sum(after, "[charged]")-sum(after, "[paid]") != total {
				t.Fatalf("after a %s: %s", kind, after.Body)
			}
		}
		total := sum(purses[0].get(), "entries.#.amount") + sum(purses[1].get(), "entries.#.amount")
		overview := church.Call("GET /money")
		rows, err := csv.NewReader(strings.NewReader(church.Call("GET /money/entries.csv").Lacks(",=Dues").Body)).
			ReadAll()
		var exported int64
		for _, row := range rows[1:] {
			debit, _ := strconv.ParseInt(strings.Replace(row[5], ".", "", 1), 10, 64)
			credit, _ := strconv.ParseInt(strings.Replace(row[6], ".", "", 1), 10, 64)
			exported += debit - credit
		}
		if err != nil || len(done) != 7 || exported != total || sum(overview, "people.#.balance") != total ||
			sum(overview, "[owed]")-sum(overview, "[in_credit]") != total {
			t.Errorf("entries %d, export %d (%v), kinds %v, overview %s", total, exported, err, done, overview.Body)
		}
	})
}

func sum(r kit.Reply, path string) (total int64) {
	for _, n := range gjson.Get(r.Body, path).Array() {
		total += n.Int()
	}
	return total
}

func TestNoQueryEditsTheLedger(t *testing.T) {
	for path, text := range sources(t, ".sql") {
		if strings.Count(text, "public.ledger_entries") != strings.Count(text, "INSERT INTO public.ledger_entries") {
			t.Errorf("%s changes an entry", path)
		}
	}
}
