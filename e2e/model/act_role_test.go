package model

import (
	"fmt"
	"slices"

	"muster/e2e/kit"
)

// randomPowers favors the permissions that change who has access, and leaves out most of those that are access.
func randomPowers(d dice) powers {
	var all powers
	for p := viewPeople; p < beAdmin; p <<= 1 {
		changesAccess := p&(managePeople|reviewRequests|assignRoles|manageNetwork) != 0
		if d.chance(p.String(), 0.25*favor(changesAccess, 2)) {
			all |= p
		}
	}
	return all
}

// someRole is most often one that the giver holds all of.
func (w *world) someRole(d dice, o *org, giver *user) *role {
	return pick(d, "role", o.roles, func(r *role) float64 {
		return favor(w.granted(giver, o, w.today).has(r.allows), 6)
	})
}

func (w *world) someTerm(d dice, r *role) term {
	t := term{role: r, first: always, last: never}
	if d.chance("starts later", 0.15) {
		t.first = w.today + 2
	}
	if d.chance("ends", 0.5) {
		t.last = w.today + oneOf[day](d, "length", 2, 10, 25)
	}
	return t
}

func (t term) body() kit.JSON {
	return kit.JSON{"role_id": t.role.id, "starts_on": t.first.date(), "ends_on": t.last.date()}
}

func planGiveRole(w *world, d dice) *move {
	o := w.someOrg(d)
	by := w.someone(d, o, assignRoles)
	p := pick(d, "person", o.people, func(p *person) float64 {
		return favor(p.user != nil, 5) * favor(p.user == by, 3)
	})
	t := w.someTerm(d, w.someRole(d, o, by))
	if slices.Contains(p.terms, t) {
		return nil
	}
	return w.giveRole(by, p, t)
}

func (w *world) giveRole(by *user, p *person, t term) *move {
	return &move{
		by:    by,
		says:  fmt.Sprintf("gives %s in %s %s", p, p.org, t),
		route: p.org.Route("POST " + p.path() + "/terms"),
		body:  t.body(),
		then:  func(*step) { p.terms = append(p.terms, t) },
	}
}

// someLeader passes over an organization's only member, who cannot stop being its admin.
func (w *world) someLeader(d dice) *person {
	return pick(d, "leader", w.people(), func(p *person) float64 {
		return only(len(p.terms) > 0 && len(p.org.people) > 1) * favor(
			w.backs(p.user),
			6,
		) * favor(p != p.org.people[0], 4)
	})
}

func planDateRole(w *world, d dice) *move {
	p := w.someLeader(d)
	if p == nil {
		return nil
	}
	old := oneOf(d, "term", p.terms...)
	t := w.someTerm(d, old.role)
	if slices.Contains(p.terms, t) {
		return nil
	}
	return &move{
		by:    w.someone(d, p.org, assignRoles),
		says:  fmt.Sprintf("changes the term of %s in %s from %s to %s", p, p.org, old, t),
		route: p.org.Route("PUT " + p.path() + "/terms/" + w.stored.termID(p, old)),
		body:  t.body(),
		then:  func(*step) { p.terms = append(without(p.terms, old), t) },
	}
}

func planTakeRole(w *world, d dice) *move {
	p := w.someLeader(d)
	if p == nil {
		return nil
	}
	t := oneOf(d, "term", p.terms...)
	return &move{
		by:    w.someone(d, p.org, assignRoles),
		says:  fmt.Sprintf("takes from %s in %s %s", p, p.org, t),
		route: p.org.Route("DELETE " + p.path() + "/terms/" + w.stored.termID(p, t)),
		urge:  favor(w.backs(p.user), 2),
		then:  func(*step) { p.terms = without(p.terms, t) },
	}
}

func planEditRole(w *world, d dice) *move {
	o := w.someOrg(d)
	by := w.someone(d, o, manageRoles)
	r := oneOf(d, "role", o.roles[1:]...)
	if r == nil || (len(o.roles) < 5 && d.chance("a new one", 0.15)) {
		r = &role{name: fmt.Sprint("Role ", len(o.roles))}
	}
	allows := randomPowers(d) & w.granted(by, o, w.today)
	switch {
	case d.chance("beyond their own", 0.15):
		allows = randomPowers(d)
	case d.chance("nothing", 0.1):
		allows = 0
	}
	return w.saveRole(by, o, r, allows)
}

// saveRole adds a role that has no ID yet.
func (w *world) saveRole(by *user, o *org, r *role, allows powers) *move {
	route := "POST /roles"
	if r.id != "" {
		route = "PUT /roles/" + r.id
	}
	return &move{
		by:    by,
		says:  fmt.Sprintf("has %s in %s allow %s", r, o, allows),
		route: o.Route(route),
		body:  kit.JSON{"name": r.name, "permissions": allows.keys()},
		then: func(s *step) {
			r.id = s.reply.Str("id")
			r.allows = allows
			o.roles = with(o.roles, r)
		},
	}
}
