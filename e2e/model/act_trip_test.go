package model

import (
	"fmt"

	"muster/e2e/kit"
)

const samplePDF = "%PDF-1.4\n1 0 obj<</Type/Catalog>>endobj\ntrailer<</Root 1 0 R>>\n%%EOF\n"

// upload is a form that someone sent for a child.
type upload struct {
	id    string
	child *person
}

func (p *person) placeRoute(method string) string {
	return p.org.Route(method + " /trips/" + p.org.trip + p.path())
}

// someTraveler is a child who has a place, or nil.
func (w *world) someTraveler(d dice) *person {
	return pick(d, "child", w.children(), func(p *person) float64 { return only(w.stored.hasPlace(p)) })
}

func planEnroll(w *world, d dice) *move {
	child := pick(d, "child", w.children(), func(p *person) float64 { return favor(!w.stored.hasPlace(p), 8) })
	if child == nil {
		return nil
	}
	return w.enroll(w.someoneFor(d, child, manageTrips), child)
}

func (w *world) enroll(by *user, child *person) *move {
	return &move{
		by:    by,
		says:  fmt.Sprintf("enrolls %s in the trip of %s", child, child.org),
		route: child.placeRoute("PUT"),
		then:  func(*step) { w.expect(w.stored.hasPlace(child), sameFacts, "%s has no place", child) },
	}
}

func planWithdrawFromTrip(w *world, d dice) *move {
	child := w.someTraveler(d)
	if child == nil {
		return nil
	}
	return &move{
		by:    w.someoneFor(d, child, manageTrips),
		says:  fmt.Sprintf("withdraws %s from the trip of %s", child, child.org),
		route: child.placeRoute("DELETE"),
		then:  func(*step) { w.expect(!w.stored.hasPlace(child), sameFacts, "%s still has a place", child) },
	}
}

func planUpload(w *world, d dice) *move {
	child := w.someTraveler(d)
	if child == nil {
		return nil
	}
	return w.upload(w.someoneFor(d, child, reviewDocuments), child)
}

func (w *world) upload(by *user, child *person) *move {
	route := child.org.Route("PUT /requirements/" + child.org.form + child.path() + "/file")
	return &move{
		by:   by,
		says: fmt.Sprintf("uploads a form for %s in %s", child, child.org),
		send: func() kit.Reply { return by.Raw(route, "application/pdf", []byte(samplePDF)) },
		then: func(*step) {
			id := w.site.Rows(`SELECT id FROM documents ORDER BY created_at DESC LIMIT 1`)[0][0]
			by.uploads = append(by.uploads, upload{id: id, child: child})
		},
	}
}

func planDecideCharge(w *world, d dice) *move {
	questioned := func(p *person) []chargeRow {
		return filter(w.stored.charges, func(c chargeRow) bool { return c.person == p.id && c.decision != "" })
	}
	p := pick(d, "person", w.people(), func(p *person) float64 { return only(len(questioned(p)) > 0) })
	if p == nil {
		return nil
	}
	charge := questioned(p)[0]
	cancel := d.chance("cancel", 0.7)
	verb := "keeps"
	if cancel {
		verb = "cancels"
	}
	return &move{
		by:    w.someone(d, p.org, manageMoney),
		says:  fmt.Sprintf("%s a charge of %s in %s that was in question", verb, p, p.org),
		route: p.org.Route("POST /money/decisions/" + charge.decision),
		body:  kit.JSON{"apply": cancel},
		then: func(*step) {
			if !cancel {
				w.keptCharges = append(w.keptCharges, charge.id)
			}
		},
	}
}
