package model

import (
	"fmt"
	"net/http"
	"slices"

	"muster/e2e/kit"
)

// daysToObject is how long the other guardians of a shared child have.
const daysToObject = 14

// erasure is where a child's guardians stand on erasing them.
type erasure struct {
	agreed, objected []*user
	// since is the day that it was asked for or, if later, that the child gained a guardian.
	since day
	// countsFrom is the first sweep since anyone asked or became a guardian, and counting says that there has been one.
	countsFrom day
	counting   bool
	// disputed stays set, as an objection outlasts the request that it answered.
	disputed bool
}

func (e *erasure) absorb(other erasure) {
	e.agreed = slices.Concat(e.agreed, other.agreed)
	e.objected = slices.Concat(e.objected, other.objected)
	e.since = max(e.since, other.since)
	e.disputed = e.disputed || other.disputed
}

// stillGuardians are those of the users who are the child's guardians today.
func (w *world) stillGuardians(child *person, users []*user) []*user {
	return filter(accounts(child.guardiansOn(w.today)), func(u *user) bool { return slices.Contains(users, u) })
}

func (w *world) erase(s *step, child *person) {
	w.tally.happened[childErased]++
	s.erased = append(s.erased, child.id)
	if account := s.stored.row(child).account; account != "" {
		s.erased = append(s.erased, account)
	}
	w.logins = filter(w.logins, func(l *login) bool { return !l.child.is(child) })
	w.leave(child)
	child.user = nil
	child.erased = true
}

func (p *person) erasureRoute(method, rest string) string {
	return p.org.Route(method + " " + p.path() + "/deletion" + rest)
}

func planAskToErase(w *world, d dice) *move {
	child := pick(d, "child", w.children(), func(p *person) float64 { return favor(len(p.links) > 1, 5) })
	if child == nil {
		return nil
	}
	by := w.someoneFor(d, child, managePeople)
	return &move{
		by:     by,
		says:   fmt.Sprintf("asks to erase %s in %s", child, child.org),
		route:  child.erasureRoute("POST", ""),
		body:   kit.JSON{"name": w.stored.row(child).name},
		erases: true,
		owed:   child.guardedBy(by, w.today) && !slices.Contains(child.erasure.agreed, by),
		urge:   favor(child.org.archived, 5),
		then: func(s *step) {
			e := &child.erasure
			w.expect(child.guardedBy(by, w.today), notAlone, "%s is not a guardian of %s", by, child)
			e.counting = false
			isFirst := len(e.agreed)+len(e.objected) == 0
			e.agreed = with(e.agreed, by)
			e.objected = without(e.objected, by)
			if s.reply.Status == http.StatusNoContent {
				agreed := w.stillGuardians(child, e.agreed)
				w.expect(len(agreed) == len(child.links), notAlone, "only %v agreed to erase %s", agreed, child)
				w.erase(s, child)
			} else if isFirst {
				e.since = w.today
				for _, g := range without(accounts(child.links), by) {
					w.expect(w.told(s, g), notAlone, "%s was not told", g)
				}
			}
		},
	}
}

// someDoomedChild is one whom somebody has asked to erase, or nil.
func (w *world) someDoomedChild(d dice) *person {
	return pick(d, "child", w.children(), func(p *person) float64 { return only(len(p.erasure.agreed) > 0) })
}

func planTakeBackErasure(w *world, d dice) *move {
	child := w.someDoomedChild(d)
	if child == nil {
		return nil
	}
	by := oneOf(d, "asker", w.stillGuardians(child, child.erasure.agreed)...)
	if by == nil {
		return nil
	}
	return &move{
		by:    by,
		says:  fmt.Sprintf("no longer asks to erase %s in %s", child, child.org),
		route: child.erasureRoute("DELETE", ""),
		then: func(*step) {
			child.erasure.agreed = without(child.erasure.agreed, by)
			// Whoever takes their agreement back has the whole time to object.
			child.erasure.counting = false
			if len(w.stillGuardians(child, child.erasure.agreed)) == 0 {
				child.erasure = erasure{disputed: child.erasure.disputed}
			}
		},
	}
}

func planObject(w *world, d dice) *move {
	child := w.someDoomedChild(d)
	if child == nil {
		return nil
	}
	by := pick(d, "objector", accounts(child.links), func(u *user) float64 {
		return only(!slices.Contains(child.erasure.agreed, u) && !slices.Contains(child.erasure.objected, u))
	})
	if by == nil {
		return nil
	}
	return &move{
		by:    by,
		says:  fmt.Sprintf("objects to erasing %s in %s", child, child.org),
		route: child.erasureRoute("POST", "/objection"),
		then: func(*step) {
			child.erasure.objected = with(child.erasure.objected, by)
			child.erasure.disputed = true
		},
	}
}

func planDecideErasure(w *world, d dice) *move {
	child := w.someDoomedChild(d)
	if child == nil {
		return nil
	}
	by := w.someone(d, child.org, managePeople)
	erase := d.chance("erase", 0.5)
	verb := "keep"
	if erase {
		verb = "erase"
	}
	backed := len(w.stillGuardians(child, child.erasure.agreed)) > 0
	return &move{
		by:     by,
		says:   fmt.Sprintf("decides to %s %s in %s", verb, child, child.org),
		route:  child.erasureRoute("POST", "/decision"),
		body:   kit.JSON{"erase": erase},
		erases: true,
		urge:   0.2 * favor(len(child.erasure.objected) > 0, 10),
		then: func(s *step) {
			impartial := w.can(by, child.org, managePeople) && !child.guardedBy(by, w.today)
			w.expect(impartial, notAlone, "%s is not a leader who may decide that", by)
			child.erasure = erasure{disputed: child.erasure.disputed}
			if erase {
				w.expect(backed, stillBacked, "nobody who asked is still a guardian of %s", child)
				w.erase(s, child)
			}
		},
	}
}

// judgeSweep looks at each child whom the hourly sweep erased.
func (w *world) judgeSweep(s *step) {
	for _, child := range filter(w.people(), func(p *person) bool { return !w.stored.lists(p) }) {
		e := child.erasure
		agreed := w.stillGuardians(child, e.agreed)
		w.expect(len(agreed) > 0, stillBacked, "%s was erased, and nobody who asked is still their guardian", child)
		objected := w.stillGuardians(child, e.objected)
		w.expect(len(objected) == 0, notAlone, "%s was erased, although %v objected", child, objected)
		waited := len(agreed) == len(accounts(child.links)) || w.today >= e.since+daysToObject
		w.expect(waited, notAlone, "%s was erased before every guardian had had time to object", child)
		w.erase(s, child)
	}
	for _, child := range w.children() {
		w.checkNotOverdue(child)
	}
}

// checkNotOverdue is for a child whom a sweep has left on the roster.
func (w *world) checkNotOverdue(child *person) {
	e := &child.erasure
	e.agreed = w.stillGuardians(child, e.agreed)
	if !e.counting {
		e.counting, e.countsFrom = true, w.today
	}
	overdue := len(e.agreed) > 0 && !e.disputed && w.today > e.countsFrom+daysToObject
	w.expect(!overdue, familyRights, "nobody objected to erasing %s, and it was not done", child)
}
