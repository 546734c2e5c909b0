package model

import (
	"net/http"
	"slices"
)

// wasAmong reports whether a guardian was one already. A record that has since gained an account is a new guardian.
func wasAmong(before []guardian, g *person) bool {
	return slices.ContainsFunc(before, func(old guardian) bool {
		if g.user != nil {
			return old.user == g.user
		}
		return old.record.is(g)
	})
}

// checkNewGuardians judges every new guardian alike, whichever action made them one.
func checkNewGuardians(w *world, s *step) {
	for _, child := range w.children() {
		for _, origin := range s.origins(child) {
			before := s.before.people[origin].guardians
			for _, g := range child.links {
				if wasAmong(before, g) {
					continue
				}
				removed := slices.ContainsFunc(origin.removed, g.is)
				w.expect(!removed, staysRemoved, "%s is a guardian of %s again", g, origin)
				w.checkAnnounced(s, child, g, before)
				// They get as long to object to an erasure as the others had.
				child.erasure.since, child.erasure.counting = w.today, false
			}
		}
	}
}

func (w *world) checkAnnounced(s *step, child, newcomer *person, before []guardian) {
	for _, old := range before {
		if old.user == nil || old.user == s.by || !child.guardedBy(old.user, w.today) {
			continue
		}
		told := w.told(s, old.user, "guardian", w.stored.row(newcomer).name)
		w.expect(told, guardiansTold, "%s was not told that %s is a guardian of %s", old.user, newcomer, child)
	}
}

// checkLostGuardians stops a guardian who is also a leader from shutting the other out, unless they would see all
// of the child for good anyway. A transfer and an erasure have rules of their own.
func checkLostGuardians(w *world, s *step) {
	for _, row := range s.stored.people {
		child := w.records[row.id]
		if child == nil || child.successor != nil || !child.childOn(w.today) || s.erases || s.isTransfer {
			continue
		}
		before := s.before.people[child].guardians
		lasting := s.before.usable[seat{user: s.by, org: child.org}][len(horizon)-1]
		isGuardian := slices.ContainsFunc(before, func(g guardian) bool { return g.user == s.by })
		if !isGuardian || part(lasting)&allParts == allParts {
			continue
		}
		for _, g := range before {
			kept := g.user == s.by || slices.ContainsFunc(child.links, g.record.is)
			w.expect(kept, notAlone, "%s took %s away from %s", s.by, child, g.record)
		}
	}
}

// checkAges is about birth dates that were changed, and not about birthdays.
func checkAges(w *world, s *step) {
	if s.before.today != w.today {
		return
	}
	for _, p := range w.people() {
		for _, origin := range s.origins(p) {
			was, is := s.before.people[origin], w.now.people[p]
			passed := (was.child && !is.child) || (was.under13 && !is.under13)
			for _, g := range was.guardians {
				// Undoing an import can take away a link and an age at once. That guardian is told of the unlinking.
				unlinked := s.sources == nil && !slices.ContainsFunc(p.links, g.record.is)
				if passed && g.user != nil && g.user != s.by && !unlinked {
					w.expect(
						w.told(s, g.user, " age "),
						guardiansTold,
						"%s was not told of the age of %s",
						g.user,
						origin,
					)
				}
			}
		}
	}
}

// secret is a record in an organization that one guardian leads, which a transfer brought there.
// It must not show them where another guardian lives.
type secret struct {
	reader
	of *user
}

// checkHomes looks again whenever the owner of a secret acts, as their profile is copied to their records.
func checkHomes(w *world, s *step) {
	for _, hidden := range w.secrets {
		mayHaveChanged := s.accepted && (s.isTransfer || s.by == hidden.of)
		if !mayHaveChanged || !hidden.person.onRoster() || !slices.Contains(w.users, hidden.user) {
			continue
		}
		reply := w.fetch(read{reader: hidden.reader, part: record})
		w.expect(reply.Status < http.StatusInternalServerError, noServerError, "reading got %d", reply.Status)
		shown := reply.Shows(hidden.of.home) || reply.Shows(hidden.of.Email)
		w.expect(!shown, homeIsPrivate, "%s reads the address or email of %s on the record of %s in %s",
			hidden.user, hidden.of, hidden.person, hidden.person.org)
	}
}

// disclose ends the secrets on a record, once its owner or a leader has chosen to put more on it.
func (w *world) disclose(p *person) {
	w.secrets = filter(w.secrets, func(hidden secret) bool { return hidden.person != p })
}
