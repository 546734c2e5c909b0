package model

import (
	"fmt"
	"slices"

	"muster/e2e/kit"
)

// request is someone's request to join, or to have a child added.
type request struct {
	id   string
	user *user
	org  *org
}

func (r *request) String() string { return fmt.Sprintf("the request of %s to %s", r.user, r.org) }

func (r *request) route(verb string) string {
	return r.org.Route("POST /join-requests/" + r.id + "/" + verb)
}

// offer is what a leader gives with an approval or an invitation. Each part may be nil.
type offer struct {
	role *role
	// record is one without an account, to take over.
	record, child *person
}

func (o offer) String() string {
	words := "as a member"
	if o.role != nil {
		words = "as " + o.role.name
	}
	if o.record != nil {
		words += ", with the record of " + o.record.label
	}
	if o.child != nil {
		words += ", and guardian of " + o.child.label
	}
	return words
}

func (o offer) body() kit.JSON {
	body := kit.JSON{}
	if o.role != nil {
		body["role_ids"] = []string{o.role.id}
	}
	if o.record != nil {
		body["person_id"] = o.record.id
	}
	return body
}

func (w *world) someOffer(d dice, o *org, by, to *user) offer {
	var given offer
	if d.chance("a role", 0.6) {
		given.role = w.someRole(d, o, by)
	}
	if o.recordOf(to) == nil && d.chance("a record", 0.25) {
		given.record = pick(d, "record", o.people, func(p *person) float64 {
			return only(p.user == nil && !p.childOn(w.today))
		})
	}
	if d.chance("a child", 0.5) && to.born == "" {
		given.child = pick(d, "child", o.people, func(p *person) float64 {
			wasRemoved := slices.ContainsFunc(p.removed, func(g *person) bool { return g.user == to })
			return only(p.childOn(w.today)) * favor(wasRemoved, 10)
		})
	}
	return given
}

// take updates the model for someone who was approved, or who accepted an invitation.
func (w *world) take(u *user, o *org, given offer) *person {
	var roles []*role
	if given.role != nil {
		roles = append(roles, given.role)
	}
	p := w.admit(u, o, roles...)
	w.disclose(p)
	// The site may leave out a link that it must not make.
	for _, child := range w.childrenOf(p) {
		w.followLinks(child, []*person{p})
	}
	if given.child != nil {
		w.followLinks(given.child.latest(), []*person{p})
	}
	return p
}

func planAsk(w *world, d dice) *move {
	o := w.someOrg(d)
	u := pick(d, "applicant", w.users, func(u *user) float64 {
		return only(o.recordOf(u) == nil && !w.hasAsked(u, o)) * favor(u.born != "" || u.home != "", 4)
	})
	if u == nil {
		return nil
	}
	return w.ask(u, o)
}

func (w *world) hasAsked(u *user, o *org) bool {
	return slices.ContainsFunc(w.requests, func(r *request) bool { return r.user == u && r.org == o })
}

func (w *world) ask(u *user, o *org) *move {
	return &move{
		by:    u,
		says:  "asks to join " + o.name,
		route: "POST /api/onboarding/join-request",
		body:  kit.JSON{"join_code": o.Code},
		then:  func(s *step) { w.requests = append(w.requests, &request{id: s.reply.Str("id"), user: u, org: o}) },
	}
}

func planAskForChild(w *world, d dice) *move {
	o := w.someOrg(d)
	u := pick(d, "member", accounts(o.people), func(u *user) float64 {
		return only(!w.hasAsked(u, o)) * favor(w.can(u, o, reviewRequests), 5)
	})
	if u == nil {
		return nil
	}
	return &move{
		by:    u,
		says:  "asks " + o.name + " to add a child",
		route: o.Route("POST /children"),
		body:  kit.JSON{"children": []string{"Wren Young"}},
		then:  func(s *step) { w.requests = append(w.requests, &request{id: s.reply.Str("id"), user: u, org: o}) },
	}
}

func planApprove(w *world, d dice) *move {
	r := oneOf(d, "request", w.requests...)
	if r == nil {
		return nil
	}
	by := w.someone(d, r.org, reviewRequests)
	if w.can(r.user, r.org, reviewRequests) && d.chance("their own", 0.7) {
		by = r.user
	}
	return w.approve(by, r, w.someOffer(d, r.org, by, r.user), d.chance("knowingly", 0.3))
}

func (w *world) approve(by *user, r *request, given offer, knowingly bool) *move {
	body := given.body()
	says := fmt.Sprintf("approves %s, %s", r, given)
	if given.child != nil {
		link := kit.JSON{"person_id": given.child.id}
		if knowingly {
			link["relink"] = true
			says += ", even if they were removed"
		}
		body["children"] = []kit.JSON{link}
	}
	return &move{
		by:    by,
		says:  says,
		route: r.route("approve"),
		body:  body,
		then: func(*step) {
			w.requests = without(w.requests, r)
			p := w.take(r.user, r.org, given)
			if given.child != nil && knowingly {
				given.child.forgive(p)
			}
		},
	}
}

func planReject(w *world, d dice) *move {
	r := pick(d, "request", w.requests, func(r *request) float64 { return favor(r.user.born != "", 5) })
	if r == nil {
		return nil
	}
	words := w.freshWords()
	return &move{
		by:    w.someone(d, r.org, reviewRequests),
		says:  fmt.Sprintf("rejects %s, with a reason", r),
		route: r.route("reject"),
		body:  kit.JSON{"reason": words},
		urge:  favor(r.user.born != "", 2),
		then: func(s *step) {
			w.requests = without(w.requests, r)
			w.checkWritten(s, r.user, r.org, words)
		},
	}
}

func planMessage(w *world, d dice) *move {
	r := oneOf(d, "request", w.requests...)
	if r == nil {
		return nil
	}
	words := w.freshWords()
	return &move{
		by:    w.someone(d, r.org, reviewRequests),
		says:  fmt.Sprintf("writes about %s", r),
		route: r.route("messages"),
		body:  kit.JSON{"message": words},
		then:  func(s *step) { w.checkWritten(s, r.user, r.org, words) },
	}
}

// freshWords can be told apart from those of every other step.
func (w *world) freshWords() string { return fmt.Sprintf("Meet me at door %d tonight.", w.ticks) }

// checkRequests also forgets the requests that the site has settled by itself.
func checkRequests(w *world, s *step) {
	if !s.accepted || len(w.requests) == 0 {
		return
	}
	waiting := w.site.Rows(`SELECT id, children FROM join_requests WHERE status = 'pending'`)
	for _, r := range w.requests {
		at := slices.IndexFunc(waiting, func(row []string) bool { return row[0] == r.id })
		if at < 0 || !slices.Contains(w.orgs, r.org) {
			w.requests = without(w.requests, r)
			continue
		}
		namesChildren := waiting[at][1] != ""
		w.expect(namesChildren || r.org.recordOf(r.user) == nil, requestsEnd, "%s still waits", r)
	}
}
