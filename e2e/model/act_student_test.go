package model

import (
	"fmt"
	"net/http"
	"slices"

	"muster/e2e/kit"
)

// login is a student's sign-in. Whoever set the password knows it, so it is their access too.
type login struct {
	username string
	child    *person
	setter   *user
	// session is nil until someone has signed in with it.
	session *kit.User
}

func (l *login) String() string {
	return fmt.Sprintf("%s, with the password that %s set", l.child, l.setter)
}

func planSetPassword(w *world, d dice) *move {
	child := pick(d, "child", w.children(), func(p *person) float64 {
		oldEnough := p.consented || p.born.reached(13, w.today)
		return only(p.user == nil) * favor(oldEnough && len(p.links) > 0, 10) * favor(p.withdrawn, 2)
	})
	if child == nil {
		return nil
	}
	by := w.someoneFor(d, child, managePeople)
	l := &login{username: fmt.Sprint("student", w.ticks), child: child, setter: by}
	return &move{
		by:    by,
		says:  fmt.Sprintf("sets a password for %s in %s", child, child.org),
		route: child.org.Route("PUT " + child.path() + "/sign-in"),
		body:  kit.JSON{"username": l.username, "password": kit.Password},
		then: func(*step) {
			w.expect(!child.withdrawn, familyRights, "consent to a sign-in for %s had been withdrawn", child)
			w.logins = append(filter(w.logins, func(old *login) bool { return !old.child.is(child) }), l)
		},
	}
}

func (w *world) signIn(l *login) kit.Reply {
	return w.site.Visitor().Call("POST /api/sessions", kit.JSON{"email": l.username, "password": kit.Password})
}

func planStudentSignIn(w *world, d dice) *move {
	l := pick(d, "login", w.logins, func(l *login) float64 { return only(l.session == nil) })
	if l == nil {
		return nil
	}
	return &move{
		by:   l.setter,
		says: "signs in as " + l.String(),
		send: func() kit.Reply { return w.signIn(l) },
		then: func(s *step) {
			l.session = w.site.Visitor()
			l.session.Token = s.reply.Str("token")
		},
	}
}

// checkLogins tries each password, and each session, as soon as it should have stopped working.
func checkLogins(w *world, _ *step) {
	for _, l := range w.logins {
		child := l.child.latest()
		backed := child.guardedBy(l.setter, w.today) || w.can(l.setter, child.org, managePeople)
		if backed && !child.withdrawn {
			continue
		}
		rule := stillBacked
		if backed {
			rule = familyRights
		}
		status := w.signIn(l).Status
		w.expect(status == http.StatusUnauthorized, rule, "signing in as %s, got %d", l, status)
		if l.session != nil {
			status = l.session.Call("GET /api/notifications").Status
			w.expect(status == http.StatusUnauthorized, rule, "the session of %s, got %d", l, status)
		}
		w.logins = without(w.logins, l)
	}
}

func planConsent(w *world, d dice) *move {
	child := w.someChild(d)
	if child == nil {
		return nil
	}
	by := w.someoneFor(d, child, managePeople)
	consents := child.path() + "/consents"
	return &move{
		by:   by,
		says: fmt.Sprintf("consents to a sign-in for %s in %s", child, child.org),
		send: func() kit.Reply {
			reply := by.Call(child.org.Route("GET " + consents))
			if reply.Status != http.StatusOK {
				return reply
			}
			agreement := kit.JSON{"version": reply.Str("sign_in_text.version")}
			reply = by.Call(child.org.Route("POST "+consents+"/sign-in"), agreement)
			if reply.Status != http.StatusNoContent {
				return reply
			}
			return by.Call(child.org.Route("POST "+consents+"/confirm"), kit.JSON{"token": w.lastMail(by).Token()})
		},
		then: func(*step) {
			w.expect(child.guardedBy(by, w.today), familyRights, "%s is not a guardian of %s", by, child)
			child.consented, child.withdrawn = true, false
		},
	}
}

func planWithdrawConsent(w *world, d dice) *move {
	child := pick(d, "child", w.children(), func(p *person) float64 {
		hasLogin := slices.ContainsFunc(w.logins, func(l *login) bool { return l.child.is(p) })
		return favor(hasLogin, 3) * favor(p.org.archived, 5)
	})
	if child == nil {
		return nil
	}
	by := w.someoneFor(d, child, managePeople)
	return &move{
		by:    by,
		says:  fmt.Sprintf("withdraws consent for %s in %s", child, child.org),
		route: child.org.Route("POST " + child.path() + "/consents/withdraw"),
		body:  kit.JSON{},
		owed:  child.guardedBy(by, w.today),
		urge:  favor(child.org.archived, 20),
		then: func(*step) {
			// There is nothing to withdraw for a child who could not have had a sign-in.
			couldSignIn := len(child.links) > 0 && (child.consented || child.born.reached(13, w.today))
			child.consented = false
			child.withdrawn = child.withdrawn || couldSignIn
		},
	}
}
