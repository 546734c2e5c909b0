package model

import (
	"fmt"
	"path"
	"slices"

	"github.com/tidwall/gjson"
)

type invitation struct {
	waiting
	token      string
	sender, to *user
	org        *org
	offer      offer
}

func (i *invitation) String() string {
	return fmt.Sprintf("%s's invitation of %s to %s, %s", i.sender, i.to, i.org, i.offer)
}

func planInvite(w *world, d dice) *move {
	o := w.someOrg(d)
	by := w.someone(d, o, reviewRequests)
	to := pick(d, "invitee", w.users, func(u *user) float64 {
		return favor(u == by, 8) * favor(o.recordOf(u) == nil, 2) * favor(w.hasAsked(u, o), 3)
	})
	i := &invitation{sender: by, to: to, org: o, offer: w.someOffer(d, o, by, to)}
	words := w.freshWords()
	body := i.offer.body()
	body["emails"], body["note"] = to.Email, words
	if i.offer.child != nil {
		body["child_id"] = i.offer.child.id
	}
	return &move{
		by:    by,
		says:  fmt.Sprintf("invites %s to %s, %s", to, o, i.offer),
		route: o.Route("POST /invitations"),
		body:  body,
		then: func(s *step) {
			// None is sent to someone who is a member already, unless it names a child.
			link := gjson.Get(s.reply.Body, "sent.0.link")
			if link.Exists() {
				i.token = path.Base(link.String())
				w.invitations = append(w.invitations, i)
				w.checkWritten(s, to, o, words)
			}
		},
	}
}

// couldSend reports whether the sender may still invite, and still holds the role that they offered.
func (w *world) couldSend(i *invitation) bool {
	if i.offer.role != nil && !w.granted(i.sender, i.org, w.today).has(i.offer.role.allows) {
		return false
	}
	return w.can(i.sender, i.org, reviewRequests)
}

func planAccept(w *world, d dice) *move {
	i := pick(d, "invitation", w.invitations, func(i *invitation) float64 {
		return only(slices.Contains(w.users, i.to)) * favor(!w.couldSend(i), 3) * i.hope()
	})
	if i == nil {
		return nil
	}
	backed := w.couldSend(i)
	return &move{
		by:     i.to,
		says:   "accepts " + i.String(),
		route:  "POST /api/invitations/" + i.token + "/accept",
		lapsed: !backed,
		about:  &i.waiting,
		then: func(s *step) {
			w.expect(backed, stillBacked, "%s could no longer send that invitation", i.sender)
			s.consents = []*user{i.sender}
			w.invitations = without(w.invitations, i)
			w.take(i.to, i.org, i.offer)
		},
	}
}
