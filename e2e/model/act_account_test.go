package model

import (
	"fmt"

	"muster/e2e/kit"
)

// planRename takes a name that something else has, as logs and erasure must never go by name.
func planRename(w *world, d dice) *move {
	names := []string{tripName}
	if d.chance("someone's name", 0.5) {
		names = []string{"Ada Adams", "Lee Lane", "Mia Reed", "Kit Reed"}
	}
	return w.rename(oneOf(d, "user", w.users...), oneOf(d, "name", names...))
}

func (w *world) rename(u *user, name string) *move {
	return &move{
		by:    u,
		says:  fmt.Sprintf("takes the name %q", name),
		route: "PUT /api/me/profile",
		body:  kit.JSON{"name": name, "address": fmt.Sprint(u.home, " ", w.ticks)},
		then:  func(*step) { u.renamed = u.Name != name },
	}
}

func planDeleteAccount(w *world, d dice) *move {
	const fewestUsers = 7
	if len(w.users) <= fewestUsers {
		return nil
	}
	u := pick(d, "user", w.users, func(u *user) float64 { return favor(u.renamed, 10) * favor(w.backs(u), 2) })
	return &move{
		by:     u,
		says:   "deletes their account",
		route:  "POST /api/me/deletion",
		body:   kit.JSON{"current_password": kit.Password},
		erases: true,
		urge:   favor(u.renamed, 2),
		then:   func(s *step) { w.forget(s, u) },
	}
}

func (w *world) forget(s *step, u *user) {
	s.erased = []string{u.id}
	for _, p := range w.records {
		if p.user != u {
			continue
		}
		p.erased = true
		s.erased = append(s.erased, p.id)
		// What they uploaded for a child who has nobody else is theirs too.
		for _, upload := range u.uploads {
			child := upload.child.latest()
			if child.guardedBy(u, w.today) && len(child.links) == 1 {
				s.erased = append(s.erased, upload.id)
			}
		}
	}
	for _, o := range w.orgs {
		if p := o.recordOf(u); p != nil {
			w.leave(p)
		}
		// An organization closes with the last account in it.
		if w.stored.orgs[o.ID].status == "deleting" {
			w.expect(len(accounts(o.people)) == 0, erasesOnlyOne, "%s closed, although others belong to it", o)
			w.orgs = without(w.orgs, o)
			o.people = nil
		}
	}
	w.users = without(w.users, u)
}
