package model

import (
	"fmt"
	"slices"

	"muster/e2e/kit"
)

func planRequire(w *world, d dice) *move {
	o := w.someOrg(d)
	if slices.ContainsFunc(w.requirements, func(r *requirement) bool { return r.org == o }) {
		return nil
	}
	return w.require(w.someone(d, o, manageClearances), o, d.chance("below", 0.5))
}

func (w *world) require(by *user, o *org, below bool) *move {
	r := &requirement{name: "check of " + o.name, org: o, below: below}
	says := fmt.Sprintf("requires a clearance of the leaders of %s", o)
	if below {
		says += ", and of those below it"
	}
	return &move{
		by:    by,
		says:  says,
		route: o.Route("POST /clearance-types"),
		body:  kit.JSON{"name": r.name, "roles": []string{"leaders"}, "below": below},
		then: func(s *step) {
			r.id = s.reply.Str("id")
			w.requirements = append(w.requirements, r)
		},
	}
}

func planStopRequiring(w *world, d dice) *move {
	r := pick(d, "requirement", w.requirements, func(r *requirement) float64 {
		return only(slices.Contains(w.orgs, r.org))
	})
	if r == nil {
		return nil
	}
	by := w.someone(d, r.org, manageClearances)
	if d.chance("by the operator", 0.25) {
		by = w.operator
	}
	return &move{
		by:    by,
		says:  "stops requiring the " + r.name,
		route: r.org.Route("DELETE /clearance-types/" + r.id),
		urge:  favor(w.stalled(r.org), 10),
		then:  func(*step) { w.requirements = without(w.requirements, r) },
	}
}

// stalled reports whether an organization has no cleared admin, so that little can happen in it.
func (w *world) stalled(o *org) bool {
	return !slices.ContainsFunc(w.users, func(u *user) bool { return w.can(u, o, allPowers) })
}

func planRecordClearance(w *world, d dice) *move {
	p := pick(d, "holder", w.people(), func(p *person) float64 {
		if p.user == nil || !w.lacks(p.user, p.org) {
			return 0
		}
		return favor(!w.cleared(p.user, p.org), 20)
	})
	if p == nil {
		return nil
	}
	r := pick(d, "requirement", w.requirements, func(r *requirement) float64 { return only(r.appliesIn(p.org)) })
	by := w.someone(d, p.org, manageClearances)
	if w.stalled(p.org) && d.chance("by the operator", 0.5) {
		by = w.operator
	}
	m := w.recordClearance(by, p, r, w.today+oneOf[day](d, "length", 3, 20, 1000))
	m.urge = favor(!w.cleared(p.user, p.org), 3)
	return m
}

func (w *world) recordClearance(by *user, p *person, r *requirement, last day) *move {
	return &move{
		by:    by,
		says:  fmt.Sprintf("records in %s that %s has the %s through day %d", p.org, p, r, last),
		route: p.org.Route("POST " + p.path() + "/clearances"),
		body:  kit.JSON{"type_id": r.id, "completed_on": w.today.date(), "expires_on": last.date()},
		then: func(*step) {
			// The site chooses which of the organizations that the recorder speaks for keeps it.
			row := w.site.Rows(`SELECT id, org_id FROM clearances ORDER BY id DESC LIMIT 1`)[0]
			keeper := p.org
			for keeper != nil && keeper.ID != row[1] {
				keeper = keeper.parent
			}
			w.expect(keeper != nil, sameFacts, "the clearance is kept neither by %s nor above it", p.org)
			w.clearances = append(w.clearances, &clearance{
				id:     row[0],
				of:     r,
				holder: p.user,
				keeper: keeper,
				last:   last,
			})
		},
	}
}

func planDeleteClearance(w *world, d dice) *move {
	c := pick(d, "clearance", w.clearances, func(c *clearance) float64 {
		counts := slices.Contains(w.requirements, c.of) && c.last >= w.today && c.keeper.recordOf(c.holder) != nil
		return only(counts) * favor(w.backs(c.holder), 5)
	})
	if c == nil {
		return nil
	}
	return &move{
		by:    w.someone(d, c.keeper, manageClearances),
		says:  "deletes " + c.String(),
		route: c.keeper.Route("DELETE " + c.keeper.recordOf(c.holder).path() + "/clearances/" + c.id),
		then:  func(*step) { w.clearances = without(w.clearances, c) },
	}
}
