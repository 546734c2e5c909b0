package model

import (
	"cmp"
	"net/http"
	"slices"

	"muster/e2e/kit"
)

// checkReads asks the site for every read that the step opened or closed, and for a few others.
func checkReads(w *world, s *step) {
	if !s.accepted {
		return
	}
	var changed, others []read
	for _, r := range w.reads() {
		if s.before.allows(r) != w.now.allows(r) {
			changed = append(changed, r)
		} else {
			others = append(others, r)
		}
	}
	for i := 0; i < *extraProbes && len(others) > 0; i++ {
		at := int(s.dice.fork("probe").roll(string(rune(i))) * float64(len(others)))
		changed = append(changed, others[at])
		others = slices.Delete(others, at, at+1)
	}
	w.probe(changed)
}

func (w *world) probe(reads []read) {
	for _, r := range reads {
		reply := w.fetch(r)
		w.expect(reply.Status < 500, noServerError, "%s got %d", r, reply.Status)
		if w.now.allows(r) {
			w.expect(reply.Status == http.StatusOK, whoReads, "%s got %d, and should have been let in", r, reply.Status)
		} else {
			refused := reply.Status == http.StatusForbidden || reply.Status == http.StatusNotFound
			w.expect(refused, whoReads, "%s got %d, and should have been refused", r, reply.Status)
		}
		// Someone's own record may hold the address of the parent whom they live with.
		if !w.can(r.user, r.person.org, viewPeople) && r.person.user != r.user {
			for _, other := range w.users {
				shown := other != r.user && other.home != "" && reply.Shows(other.home)
				w.expect(!shown, homeIsPrivate, "%s saw the address of %s", r, other)
			}
		}
	}
}

func (w *world) fetch(r read) kit.Reply {
	path := r.person.path()
	switch r.part {
	case documents:
		path = "/requirements/" + r.person.org.form + path
	case money:
		path = "/money/accounts/" + r.person.id
	}
	return r.user.Call(r.person.org.Route("GET " + path))
}

// checkGains looks for anyone who can do more than before, today or on a later day, on nobody's word but their own.
func checkGains(w *world, s *step) {
	if s.before.today != w.today {
		return
	}
	for _, u := range w.users {
		for _, o := range w.orgs {
			w.checkPowersGained(s, seat{user: u, org: o})
		}
		for _, child := range w.children() {
			w.checkChildGained(s, reader{user: u, person: child})
		}
	}
}

func (w *world) checkPowersGained(s *step, at seat) {
	before, existed := s.before.usable[at]
	if !existed {
		return
	}
	others := without(s.consents, at.user)
	for i, now := range w.now.usable[at] {
		gained := now &^ before[i]
		w.expect(gained == 0 || len(others) > 0, noSelfGain,
			"%s gained in %s, on day %d: %s", at.user, at.org, w.today+horizon[i], gained)
	}

	var given, theirs powers
	for i, now := range w.now.granted[at] {
		given |= now &^ s.before.granted[at][i]
	}
	for _, giver := range s.consents {
		theirs |= s.before.granted[seat{user: giver, org: at.org}][0]
	}
	w.expect(theirs.has(given), noGiftBeyond,
		"%s gained in %s, on the word of %v: %s", at.user, at.org, s.consents, given&^theirs)
}

func (w *world) checkChildGained(s *step, r reader) {
	consents := s.consents
	if hosts, found := s.hosts[r.person]; found {
		consents = hosts
	}
	if len(without(consents, r.user)) > 0 {
		return
	}
	for _, origin := range s.origins(r.person) {
		before := s.before.opens[reader{user: r.user, person: origin}]
		for i, now := range w.now.opens[r] {
			on := w.today + horizon[i]
			for _, p := range parts {
				gained := now&^before[i]&p != 0 && r.person.childOn(on)
				w.expect(!gained, noSelfGain, "%s gained the %s of %s, on day %d", r.user, p, origin, on)
			}
		}
	}
}

func checkMinors(w *world, _ *step) {
	for _, p := range w.children() {
		leads := slices.ContainsFunc(p.terms, func(t term) bool { return t.role.allows != 0 && t.covers(w.today) })
		w.expect(!leads, noMinorLeads, "%s is a child, and leads in %s", p, p.org)
		w.expect(len(w.childrenOf(p)) == 0, noMinorLeads, "%s is a child, and a guardian in %s", p, p.org)
	}
}

// isMinor goes by an organization's record of someone or, lacking one, by their account.
func (w *world) isMinor(u *user, o *org) bool {
	return cmp.Or(o.recordOf(u), &person{born: u.born}).childOn(w.today)
}

// checkWritten is for an action in which a leader writes to someone. If a minor can read the words, so can a guardian.
func (w *world) checkWritten(s *step, to *user, o *org, words string) {
	if !w.isMinor(to, o) {
		return
	}
	reached := w.site.Count(`SELECT count(*) FROM outbox WHERE to_email = $1 AND text_body LIKE $2`,
		to.Email, "%"+words+"%") > 0
	for _, path := range []string{"/api/notifications", "/api/me", "/api/me/invitations"} {
		reached = reached || to.Call("GET "+path).Shows(words)
	}
	if !reached {
		return
	}
	var guardians []*user
	if p := o.recordOf(to); p != nil {
		guardians = accounts(p.links)
	}
	copied := slices.ContainsFunc(guardians, func(g *user) bool { return g == s.by || w.told(s, g, words) })
	w.expect(copied, minorNotAlone, "the words of %s reached %s, and no guardian", s.by, to)
}
