package model

import (
	"fmt"
	"slices"
)

func planLink(w *world, d dice) *move {
	child := w.someChild(d)
	if child == nil {
		return nil
	}
	by := w.someone(d, child.org, managePeople)
	adult := w.someAdult(d, child.org, by)
	if removed := w.someRemoved(d, child); removed != nil && d.chance("someone removed", 0.4) {
		adult = removed
	}
	if adult == nil || slices.Contains(child.links, adult) {
		return nil
	}
	return w.link(by, child, adult, false)
}

func planRelink(w *world, d dice) *move {
	child := pick(d, "child", w.children(), func(p *person) float64 { return only(w.someRemoved(d, p) != nil) })
	if child == nil {
		return nil
	}
	return w.link(w.someone(d, child.org, managePeople), child, w.someRemoved(d, child), true)
}

// someRemoved is someone on the child's roster who was removed as their guardian, or nil.
func (w *world) someRemoved(d dice, child *person) *person {
	return pick(d, "removed", child.org.people, func(p *person) float64 {
		return only(slices.ContainsFunc(child.removed, p.is))
	})
}

func (w *world) link(by *user, child, adult *person, knowingly bool) *move {
	m := &move{
		by:    by,
		says:  fmt.Sprintf("makes %s a guardian of %s in %s", adult, child, child.org),
		route: child.org.Route("PUT " + child.path() + "/guardians/" + adult.id),
		then: func(*step) {
			child.links = with(child.links, adult)
			if knowingly {
				child.forgive(adult)
			}
		},
	}
	if knowingly {
		m.says += ", knowing that they were removed"
		m.route += "?relink=true"
	}
	return m
}

func (p *person) forgive(adult *person) {
	p.removed = filter(p.removed, func(removed *person) bool { return !removed.is(adult) })
}

func planUnlink(w *world, d dice) *move {
	child := pick(d, "child", w.children(), func(p *person) float64 {
		return float64(len(p.links)) * favor(w.awaits(p), 5)
	})
	if child == nil {
		return nil
	}
	adult := pick(d, "guardian", child.links, func(g *person) float64 { return favor(w.backs(g.user), 5) })
	return &move{
		by:    w.someone(d, child.org, managePeople),
		says:  fmt.Sprintf("unlinks %s from %s in %s", adult, child, child.org),
		route: child.org.Route("DELETE " + child.path() + "/guardians/" + adult.id),
		urge:  favor(w.awaits(child) && w.backs(adult.user), 2),
		then: func(*step) {
			child.links = without(child.links, adult)
			child.removed = with(child.removed, adult)
		},
	}
}

// awaits reports whether a transfer, a password or an erasure of a child rests on someone.
func (w *world) awaits(child *person) bool {
	return len(child.erasure.agreed) > 0 ||
		slices.ContainsFunc(w.logins, func(l *login) bool { return l.child.is(child) }) ||
		slices.ContainsFunc(w.transfers, func(t *transfer) bool { return slices.Contains(t.movers, child) })
}
