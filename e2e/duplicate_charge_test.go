package e2e

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"muster/e2e/kit"
	"muster/internal/infra/db"
	"muster/internal/infra/db/dbtest"
)

// doubles is a church where one child is on the roster more than once, with a trip that costs $100.
type doubles struct {
	kit.Org
	trip string
	// liz is the record that merges keep.
	liz purse
}

func newDoubles(s *kit.Site, capacity int) doubles {
	church := s.Church()
	d := doubles{Org: church, trip: newTrip(church, obj{"cost": 10000, "capacity": capacity})}
	d.liz = d.anotherLiz()
	return d
}

func (d doubles) anotherLiz() purse { return purse{Org: d.Org, id: d.Add(child("Liz", "Carter"))} }

func (d doubles) enroll(p purse, status string) {
	d.Call("PUT /trips/"+d.trip+"/people/"+p.id).Want(200).Is("status", status)
}

func (d doubles) withdraw(p purse) { d.Call("DELETE /trips/" + d.trip + "/people/" + p.id).Want(204) }

func (d doubles) merge(other purse) {
	d.Call("POST /duplicates/"+d.liz.id+"/"+other.id+"/merge", obj{}).Want(204)
}

// wantQuestions checks the decisions that wait, by whether each is about a duplicate.
func (d doubles) wantQuestions(duplicates string) kit.Reply {
	return d.Call("GET /money/decisions").Want(200).Is("items.#.duplicate", duplicates)
}

func (d doubles) decideFirst(apply bool) {
	id := d.Call("GET /money/decisions").Str("items.0.id")
	d.Call("POST /money/decisions/"+id, obj{"apply": apply}).Want(204)
}

func (d doubles) wantLine(names, statuses string) {
	d.Call("GET /trips/"+d.trip+"/people").Is("people.#.name", names, "people.#.status", statuses)
}

// bothGoing gives Liz a place under each of two records, and merges them.
func (d doubles) bothGoing() {
	other := d.anotherLiz()
	d.enroll(d.liz, "going")
	d.enroll(other, "going")
	d.merge(other)
}

func TestAMergeAsksAboutTheSecondChargeForOneTrip(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		d := newDoubles(s, 2)
		jen := s.Register("Jen Carter")
		sam := s.Register("Sam Abbott")
		other := d.anotherLiz()
		wren := purse{Org: d.Org, id: d.Add(child("Wren", "Abbott"))}
		admitParent(jen, d.Org, d.liz.id)
		admitParent(sam, d.Org, wren.id)
		d.enroll(d.liz, "going")
		d.enroll(other, "going")
		d.enroll(wren, "waiting")
		first := d.liz.get().Str("entries.0")
		second := other.get().Str("entries.0")
		extra := other.get().Str("entries.0.id")

		d.merge(other)
		d.liz.get().Is("entries.#", "2", "entries.0", first, "entries.1", second)
		d.wantQuestions("[true]").
			Is("items.0.charge_id", extra, "items.0.amount", "10000", "items.0.person_id", d.liz.id)
		d.Admin.Call("GET /api/notifications").
			Want(200).
			Has("Liz Carter has a duplicate charge for Camp").
			Lacks("no longer")
		d.Admin.Open(d.Path("/admin-portal/money")).
			Want(200).
			Has("Cancel the duplicate", "Keep both").
			Lacks("no longer")
		jen.Open(d.Path("/payments")).Want(200).Has("One $100 charge for Camp looks like a duplicate")

		d.wantLine(`["Liz Carter","Wren Abbott"]`, `["going","going"]`)
		wren.get().Is("balance", "10000")
		sam.Call("GET /api/notifications").Has("Wren Abbott has a place on Camp")

		d.decideFirst(true)
		d.liz.get().Is("balance", "10000", "entries.2.description", "charge Camp: Duplicate charge")
		d.wantQuestions("[]")
	})
}

func TestAFamilyIsToldThatADuplicateChargeWasKept(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		d := newDoubles(s, 0)
		jen := s.Register("Jen Carter")
		admitParent(jen, d.Org, d.liz.id)
		d.bothGoing()
		d.decideFirst(false)
		d.liz.get().Is("balance", "20000")
		jen.Call("GET /api/notifications").Want(200).Has("The extra charge for Camp stands").Lacks("no longer")
	})
}

func TestAMergeLeavesEachPlaceOneChargeOrADecision(t *testing.T) {
	cases := []struct {
		name     string
		capacity int
		act      func(d doubles)
		// questions and balance are what act leaves. settled is the balance once every question is applied.
		questions, balance, settled string
	}{
		{
			name: "the kept record is waiting and the other going", capacity: 1,
			act: func(d doubles) {
				other := d.anotherLiz()
				d.enroll(other, "going")
				d.enroll(d.liz, "waiting")
				d.merge(other)
				d.wantLine(`["Liz Carter"]`, `["going"]`)
			},
			questions: "[]", balance: "10000", settled: "10000",
		},
		{
			name: "one withdrew and its decision waits",
			act: func(d doubles) {
				other := d.anotherLiz()
				d.enroll(d.liz, "going")
				d.withdraw(d.liz)
				d.enroll(other, "going")
				d.wantQuestions("[false]")
				d.merge(other)
			},
			questions: "[true]", balance: "20000", settled: "10000",
		},
		{
			name: "one withdrew and the other is only waiting", capacity: 1,
			act: func(d doubles) {
				other := d.anotherLiz()
				d.enroll(d.liz, "going")
				d.enroll(purse{Org: d.Org, id: d.Add(child("Wren", "Abbott"))}, "waiting")
				d.enroll(other, "waiting")
				d.withdraw(d.liz)
				d.merge(other)
			},
			questions: "[false]", balance: "10000", settled: "0",
		},
		{
			name: "both withdrew and the merged one enrolls again",
			act: func(d doubles) {
				other := d.anotherLiz()
				for _, p := range []purse{d.liz, other} {
					d.enroll(p, "going")
					d.withdraw(p)
				}
				d.merge(other)
				d.wantQuestions("[false,false]")
				d.enroll(d.liz, "going")
			},
			questions: "[true]", balance: "20000", settled: "10000",
		},
		{
			name: "three records",
			act: func(d doubles) {
				d.bothGoing()
				d.bothGoing()
			},
			questions: "[true,true]", balance: "30000", settled: "10000",
		},
		{
			name: "withdrawing afterward",
			act: func(d doubles) {
				d.bothGoing()
				d.withdraw(d.liz)
			},
			questions: "[false,false]", balance: "20000", settled: "0",
		},
		{
			name: "withdrawing and enrolling again",
			act: func(d doubles) {
				d.bothGoing()
				d.withdraw(d.liz)
				d.enroll(d.liz, "going")
			},
			questions: "[true]", balance: "20000", settled: "10000",
		},
		{
			name: "the trip is deleted afterward",
			act: func(d doubles) {
				d.bothGoing()
				d.Call("DELETE /trips/" + d.trip).Want(204)
			},
			questions: "[false,false]", balance: "20000", settled: "0",
		},
		{
			name: "the treasurer reverses the other charge by hand",
			act: func(d doubles) {
				d.bothGoing()
				d.liz.post("reversal", 0, d.liz.get().Str("entries.0.id")).Want(201)
			},
			questions: "[]", balance: "10000", settled: "10000",
		},
		{
			name: "the newer charge has a scholarship",
			act: func(d doubles) {
				other := d.anotherLiz()
				d.enroll(d.liz, "going")
				d.enroll(other, "going")
				other.post("scholarship", 4000, other.get().Str("entries.0.id")).Want(201)
				d.merge(other)
			},
			questions: "[true]", balance: "16000", settled: "6000",
		},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			kit.Each(t, func(_ *testing.T, s *kit.Site) {
				d := newDoubles(s, c.capacity)
				c.act(d)
				d.liz.get().Is("balance", c.balance)
				for range sum(d.wantQuestions(c.questions), "[items.#]") {
					d.decideFirst(true)
				}
				d.liz.get().Is("balance", c.settled)
			})
		})
	}
}

func TestAMergeDoesNotReviveAPlaceFromAnEarlierMembership(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		church := s.Church()
		pat := s.Register("Pat Lee")
		d := doubles{Org: church, trip: newTrip(church, obj{"cost": 10000, "capacity": 1})}
		d.liz = purse{Org: church, id: church.Add(obj{"first_name": "Pat", "last_name": "Old"})}
		returned := purse{Org: church, id: church.Admit(pat)}
		d.enroll(returned, "going")
		pat.Send(church.Path("/leave")).Want(303)
		s.Clock.Advance(time.Minute)
		church.Admit(pat)
		d.enroll(purse{Org: church, id: church.Add(child("Wren", "Abbott"))}, "going")

		d.merge(returned)
		d.wantLine(`["Wren Abbott"]`, `["going"]`)
	})
}

func TestAMergeAsksAboutTheSameDuesFromEachRecord(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		d := newDoubles(s, 0)
		second := d.anotherLiz()
		third := d.anotherLiz()
		dues := obj{"description": "Spring dues", "amount": 2500, "only": "children", "commit": true}
		d.Call("POST /money/dues", dues).Is("people.#", "3")
		// Two of one name on one record are not the merge's doing.
		d.liz.post("charge", 700, "").Want(201)
		d.liz.post("charge", 700, "").Want(201)

		d.merge(second)
		d.wantQuestions("[true]").Is("items.0.description", "Spring dues", "items.0.amount", "2500")
		d.merge(third)
		d.wantQuestions("[true,true]")
		d.decideFirst(true)
		d.decideFirst(false)
		d.liz.get().Is("balance", "6400")

		d.merge(d.anotherLiz())
		d.wantQuestions("[]")
	})
}

func TestAnUpgradeAsksAboutChargesThatEarlierMergesDoubled(t *testing.T) {
	dbtest.Each(t, func(t *testing.T, database db.Options) {
		old := copyRelease(t)
		const maya = `FROM people p JOIN organizations o ON o.id = p.org_id
			WHERE o.slug = 'troop-123' AND p.first_name = 'Maya'`
		const before, merged, after = "2020-01-01", "2020-02-01", "2020-03-01"
		add := func(kind string, amount int, description, day string, trip, parent any) string {
			id := db.NewID().String()
			old.exec(`INSERT INTO ledger_entries (org_id, id, person_id, kind, amount, description, method,
					parent_id, trip_id, schedule, author_name, created_at)
				SELECT p.org_id, ?, p.id, ?, ?, ?, '', ?, ?, '{"days":["2020-01-01"]}', 'Muster', ? `+maya,
				id, kind, amount, description, parent, trip, day+" 00:00:00+00:00")
			return id
		}
		old.exec(`INSERT INTO audit_entries (org_id, id, actor_name, action, phrase, subject_id, subject_name,
				detail, search_text, created_at)
			SELECT p.org_id, ?, 'Carmen Diaz', 'person.merged', 'merged a second record into that of {}', p.id,
				'Maya Brooks', '', '', ? `+maya, db.NewID().String(), merged+" 00:00:00+00:00")

		// The charge with a scholarship is the one to keep, although it is the newer.
		rafting := db.NewID().String()
		caving := db.NewID().String()
		fare := add("charge", 10000, "Rafting", before, rafting, nil)
		add("scholarship", -4000, "Rafting", before, rafting, add("charge", 10000, "Rafting", before, rafting, nil))
		// A treasurer has put this one right already.
		add("charge", 5000, "Caving", before, caving, nil)
		add("reversal", -5000, "Twice", after, caving, add("charge", 5000, "Caving", before, caving, nil))
		// One merge explains only one extra charge, and none that came after it.
		add("charge", 2500, "Old dues", before, nil, nil)
		dues := add("charge", 2500, "Old dues", before, nil, nil)
		add("charge", 2500, "Old dues", before, nil, nil)
		add("charge", 900, "Snacks", before, nil, nil)
		add("charge", 700, "Snacks", before, nil, nil)
		add("charge", 700, "Snacks", after, nil, nil)

		s := old.upgrade(database)
		s.SweepAfter(0)
		troop := kit.Org{Slug: "troop-123", Admin: demoLogin(s, "carmen.diaz@example.org")}
		troop.Call("GET /money/decisions").Want(200).
			Is("items.#(duplicate==true)#.charge_id", fmt.Sprintf(`[%q,%q]`, fare, dues))
		notices := troop.Admin.Call("GET /api/notifications").Want(200).
			Has("Maya Brooks has a duplicate charge for Rafting", "Maya Brooks has a duplicate charge for Old dues")
		if told := strings.Count(notices.Body, "has a duplicate charge"); told != 2 {
			t.Errorf("two sweeps sent %d notices of duplicates, want 2", told)
		}
	})
}
