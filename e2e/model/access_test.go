package model

import (
	"fmt"
	"slices"
	"strings"
)

// powers is a set of permissions.
type powers uint

const (
	viewPeople powers = 1 << iota
	managePeople
	reviewRequests
	assignRoles
	manageTrips
	reviewDocuments
	manageMoney
	manageClearances
	manageRoles
	manageNetwork
	// beAdmin is what the Admin role has beyond every permission.
	beAdmin

	allPowers = beAdmin<<1 - 1
	// overChildren are those that a missing clearance takes away, as far as children go.
	overChildren = viewPeople | managePeople | reviewRequests | manageTrips | reviewDocuments | manageMoney
)

var powerKeys = []string{
	"people.view", "people.manage", "requests.review", "roles.assign", "trips.manage", "documents.review",
	"money.manage", "clearances.manage", "roles.manage", "network.manage", "the Admin role",
}

func (p powers) has(all powers) bool { return p&all == all }

func (p powers) keys() []string {
	keys := []string{}
	for i, key := range powerKeys {
		if p.has(1 << i) {
			keys = append(keys, key)
		}
	}
	return keys
}

func (p powers) String() string {
	switch {
	case p == 0:
		return "nothing"
	case p.has(beAdmin):
		return "all that an admin can do"
	}
	return strings.Join(p.keys(), ", ")
}

// held is what someone's roles in one organization allow on a day. Most permissions come with sight of the roster.
func held(u *user, o *org, on day) powers {
	var all powers
	if p := o.recordOf(u); p != nil {
		for _, t := range p.terms {
			if t.covers(on) {
				all |= t.role.allows
			}
		}
	}
	if all&^(manageRoles|manageNetwork) != 0 {
		all |= viewPeople
	}
	return all
}

// granted adds what comes down from organizations that everything is shared with.
func (w *world) granted(u *user, o *org, on day) powers {
	if u == w.operator {
		return allPowers
	}
	all := held(u, o, on)
	for ; o.parent != nil && o.shares == everything; o = o.parent {
		if !o.parent.archived {
			all |= held(u, o.parent, on)
		}
	}
	return all
}

// lacks reports whether someone is without a clearance that an organization asks of its leaders.
func (w *world) lacks(u *user, o *org) bool {
	return slices.ContainsFunc(w.requirements, func(r *requirement) bool {
		return r.appliesIn(o) && !slices.ContainsFunc(w.clearances, func(c *clearance) bool {
			return c.of == r && c.holder == u && o.within(c.keeper) && c.last >= w.today
		})
	})
}

// cleared reports whether someone has today the clearances of an organization that they lead,
// and of each one above from which they see into it.
func (w *world) cleared(u *user, o *org) bool {
	if u == w.operator {
		return true
	}
	if w.granted(u, o, w.today) != 0 && w.lacks(u, o) {
		return false
	}
	shared := everything
	for ; o.parent != nil; o = o.parent {
		shared = min(shared, o.shares)
		above := held(u, o.parent, w.today)
		seesIn := above.has(manageNetwork) ||
			(shared == leaders && above.has(viewPeople)) ||
			(shared == everything && above != 0)
		if seesIn && !o.parent.archived && w.lacks(u, o.parent) {
			return false
		}
	}
	return true
}

// usable is what someone can do on a day, with their clearances as they are today.
func (w *world) usable(u *user, o *org, on day) powers {
	all := w.granted(u, o, on)
	if all != 0 && !w.cleared(u, o) {
		return all &^ overChildren
	}
	return all
}

func (w *world) can(u *user, o *org, need powers) bool {
	return slices.Contains(w.orgs, o) && w.usable(u, o, w.today).has(need)
}

// part is something of a child's, named by the permission that opens it to a leader.
type part powers

const (
	record    = part(viewPeople)
	documents = part(reviewDocuments)
	money     = part(manageMoney)
	allParts  = record | documents | money
)

var parts = []part{record, documents, money}

func (p part) String() string {
	return map[part]string{record: "record", documents: "documents", money: "money"}[p]
}

// horizon is the days from today on which access is compared, so that keeping it for longer counts as a gain.
var horizon = [...]day{0, 1, 2, 4, 8, 16, 32, 400}

type seat struct {
	user *user
	org  *org
}

type reader struct {
	user   *user
	person *person
}

// read is one thing that the test can ask the site for.
type read struct {
	reader
	part part
}

func (r read) String() string {
	return fmt.Sprintf("%s reading the %s of %s in %s", r.user, r.part, r.person, r.person.org)
}

// guardian is a link as it was at one moment. The record may gain an account later.
type guardian struct {
	record *person
	user   *user
}

// standing is how one record stood at one moment.
type standing struct {
	child, under13 bool
	guardians      []guardian
}

// view is all that follows from the facts at one moment. The rules compare the views before and after a step.
type view struct {
	today           day
	granted, usable map[seat][len(horizon)]powers
	opens           map[reader][len(horizon)]part
	people          map[*person]standing
}

func (w *world) look() view {
	v := view{
		today:   w.today,
		granted: map[seat][len(horizon)]powers{},
		usable:  map[seat][len(horizon)]powers{},
		opens:   map[reader][len(horizon)]part{},
		people:  map[*person]standing{},
	}
	for _, o := range w.orgs {
		for _, u := range with(w.users, w.operator) {
			var granted, usable [len(horizon)]powers
			for i, ahead := range horizon {
				granted[i] = w.granted(u, o, w.today+ahead)
				usable[i] = w.usable(u, o, w.today+ahead)
			}
			v.granted[seat{user: u, org: o}] = granted
			v.usable[seat{user: u, org: o}] = usable
		}
		for _, p := range o.people {
			v.add(w, p)
		}
	}
	return v
}

// add holds the rule for who reads what: a leader by their powers, a guardian everything, and anyone their own record.
func (v view) add(w *world, p *person) {
	is := standing{child: p.childOn(w.today)}
	is.under13 = is.child && !p.born.reached(13, w.today)
	for _, g := range p.guardiansOn(w.today) {
		is.guardians = append(is.guardians, guardian{record: g, user: g.user})
	}
	v.people[p] = is
	for _, u := range w.users {
		var opens [len(horizon)]part
		for i, usable := range v.usable[seat{user: u, org: p.org}] {
			opens[i] = part(usable) & allParts
			if len(p.links) > 0 && p.guardedBy(u, w.today+horizon[i]) {
				opens[i] = allParts
			}
			if p.user == u {
				opens[i] |= record
			}
		}
		v.opens[reader{user: u, person: p}] = opens
	}
}

func (v view) allows(r read) bool { return v.opens[r.reader][0]&r.part != 0 }

// reads lists every part of every child, for every user.
func (w *world) reads() []read {
	var all []read
	for _, child := range w.children() {
		for _, u := range w.users {
			for _, p := range parts {
				all = append(all, read{reader: reader{user: u, person: child}, part: p})
			}
		}
	}
	return all
}
