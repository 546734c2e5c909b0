package model

import (
	"fmt"
	"slices"

	"muster/e2e/kit"
)

const (
	maxOrgs  = 6
	tripName = "Summer camp"
)

func planFound(w *world, d dice) *move {
	by := oneOf(d, "founder", w.users...)
	name := by.label + "'s Chapel"
	if len(w.orgs) >= maxOrgs || slices.ContainsFunc(w.orgs, func(o *org) bool { return o.name == name }) {
		return nil
	}
	return w.found(by, name)
}

func (w *world) found(by *user, name string) *move {
	return &move{
		by:    by,
		says:  "founds " + name,
		route: "POST /api/onboarding/create-organization",
		body:  kit.ChurchBody(name),
		then: func(s *step) {
			o := &org{name: name}
			o.Org = kit.Org{
				ID:    s.reply.Str("id"),
				Slug:  s.reply.Str("slug"),
				Code:  s.reply.Str("join_code"),
				Admin: by.User,
			}
			o.roles = []*role{{id: o.Roles("Admin")[0], name: "Admin", allows: allPowers}}
			trip := kit.JSON{"name": tripName, "starts_on": "2099-07-03", "ends_on": "2099-07-05", "cost": 10000}
			o.trip = w.ok(o.Call("POST /trips", trip)).Str("id")
			form := kit.JSON{"trip_id": o.trip, "name": "Health form", "kind": "upload"}
			o.form = w.ok(o.Call("POST /requirements", form)).Str("id")
			w.orgs = append(w.orgs, o)
			w.admit(by, o, o.roles[0])
		},
	}
}

// affiliation is a change of an organization's place in the tree, or of what it shares.
type affiliation struct {
	waiting
	id string
	// parent is nil for leaving.
	child, parent *org
	// agreed are all who asked for it or agreed to it, and offered is what they said to share.
	agreed  []*user
	offered []sharing
}

func (a *affiliation) String() string {
	if a.parent == nil {
		return a.child.name + " leaving its network"
	}
	return fmt.Sprintf("%s being under %s", a.child, a.parent)
}

// speakers are those who agreed, and can speak today for one side.
func (w *world) speakers(a *affiliation, side *org) []*user {
	return filter(a.agreed, func(u *user) bool { return w.can(u, side, manageNetwork) })
}

// affiliate notes one person's agreement and, if the site says that it is done, judges and makes the change.
func (w *world) affiliate(s *step, child, parent *org, shares sharing) {
	a := &affiliation{child: child, parent: parent}
	at := slices.IndexFunc(w.affiliations, func(a *affiliation) bool { return a.child == child && a.parent == parent })
	if at >= 0 {
		a = w.affiliations[at]
	}
	a.id = s.reply.Str("id")
	a.agreed = with(a.agreed, s.by)
	a.offered = with(a.offered, shares)
	if s.reply.Str("status") != "done" {
		w.affiliations = with(w.affiliations, a)
		return
	}
	if at >= 0 {
		w.tally.happened[affiliationCompleted]++
	}
	s.consents = w.speakers(a, child)
	w.expect(len(s.consents) > 0, stillBacked, "nobody who agreed can still speak for %s", child)
	if parent != nil && parent != child.parent {
		w.expect(len(w.speakers(a, parent)) > 0, stillBacked, "nobody who agreed can still speak for %s", parent)
	}
	shares = w.stored.orgs[child.ID].shares
	wasOffered := parent == nil || shares <= child.shares || shares == counts || slices.Contains(a.offered, shares)
	w.expect(wasOffered, sameFacts, "%s shares %s, which nobody offered", child, shares)
	w.attach(child, parent, shares)
}

func (w *world) attach(child, parent *org, shares sharing) {
	if child.parent != parent || child.shares != shares {
		w.affiliations = filter(w.affiliations, func(a *affiliation) bool { return a.child != child })
	}
	child.parent, child.shares = parent, shares
}

func someSharing(d dice) sharing {
	levels := []sharing{counts, leaders, everything}
	return pick(d, "shares", levels, func(s sharing) float64 { return favor(s == everything, 4) })
}

func planMove(w *world, d dice) *move {
	o := w.someOrg(d)
	by := w.someone(d, o, manageNetwork)
	if o.parent != nil && d.chance("leaves", 0.15*favor(!w.cleared(by, o), 4)) {
		return w.moveUnder(by, o, nil, counts)
	}
	parent := pick(d, "parent", w.orgs, func(above *org) float64 {
		return only(!above.within(o)) * favor(held(by, above, w.today) != 0, 4)
	})
	shares := someSharing(d)
	if parent == nil || (parent == o.parent && shares == o.shares) {
		return nil
	}
	return w.moveUnder(by, o, parent, shares)
}

func (w *world) moveUnder(by *user, child, parent *org, shares sharing) *move {
	m := &move{
		by:    by,
		says:  fmt.Sprintf("takes %s out of its network", child),
		route: child.Route("POST /move"),
		body:  kit.JSON{"parent": nil},
		then:  func(s *step) { w.affiliate(s, child, parent, shares) },
	}
	if parent != nil {
		m.says = fmt.Sprintf("asks to put %s under %s, sharing %s", child, parent, shares)
		m.body = kit.JSON{"parent": parent.Slug, "shares": shares.String()}
	}
	return m
}

func planAskBelow(w *world, d dice) *move {
	child := w.someOrg(d)
	parent := pick(d, "parent", w.orgs, func(o *org) float64 { return only(!o.within(child) && o != child.parent) })
	if parent == nil {
		return nil
	}
	return &move{
		by:    w.someone(d, parent, manageNetwork),
		says:  fmt.Sprintf("asks %s to come under %s", child, parent),
		route: parent.Route("POST /affiliations"),
		body:  kit.JSON{"organization": child.Slug},
		then:  func(s *step) { w.affiliate(s, child, parent, counts) },
	}
}

func planAgreeToAffiliation(w *world, d dice) *move {
	a := pick(d, "affiliation", w.affiliations, func(a *affiliation) float64 {
		return only(slices.Contains(w.orgs, a.child) && slices.Contains(w.orgs, a.parent)) * a.hope()
	})
	if a == nil {
		return nil
	}
	side := pick(d, "side", []*org{a.child, a.parent}, func(o *org) float64 {
		return favor(len(w.speakers(a, o)) == 0, 6)
	})
	shares := someSharing(d)
	lapsed := slices.ContainsFunc(a.agreed, func(u *user) bool {
		return !w.can(u, a.child, manageNetwork) && !w.can(u, a.parent, manageNetwork)
	})
	return &move{
		by:     w.someone(d, side, manageNetwork),
		says:   fmt.Sprintf("agrees for %s to %s, sharing %s", side, a, shares),
		route:  side.Route("POST /affiliations/" + a.id + "/agree"),
		body:   kit.JSON{"shares": shares.String()},
		lapsed: lapsed,
		about:  &a.waiting,
		then:   func(s *step) { w.affiliate(s, a.child, a.parent, shares) },
	}
}

func planRelease(w *world, d dice) *move {
	child := pick(d, "church", w.orgs, func(o *org) float64 { return only(o.parent != nil) })
	if child == nil {
		return nil
	}
	return &move{
		by:    w.someone(d, child.parent, manageNetwork),
		says:  fmt.Sprintf("releases %s from %s", child, child.parent),
		route: child.parent.Route("DELETE /suborgs/" + child.Slug),
		then:  func(*step) { w.attach(child, nil, counts) },
	}
}

// planArchive soon restores what it archived, as little else can happen there.
func planArchive(w *world, d dice) *move {
	o := pick(d, "organization", w.orgs, func(o *org) float64 {
		return float64(len(o.people)) * favor(o.archived, 100)
	})
	verb, status := "archives ", "archived"
	if o.archived {
		verb, status = "restores ", "active"
	}
	return &move{
		by:    w.operator,
		says:  verb + o.name,
		route: "PUT /api/admin/organizations/" + o.ID + "/status",
		body:  kit.JSON{"status": status},
		urge:  favor(o.archived, 4*float64(len(o.people))),
		then:  func(*step) { o.archived = !o.archived },
	}
}
