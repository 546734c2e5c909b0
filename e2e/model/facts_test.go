package model

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"muster/e2e/kit"
)

// day counts from the first day of every sequence, which is fixed so that nothing depends on the real date.
type day int

const (
	always day = -1 << 20
	never  day = 1 << 20
)

func (d day) time() time.Time { return time.Date(2031, time.March, 3+int(d), 0, 0, 0, 0, time.UTC) }

// date is empty for the open end of a term.
func (d day) date() string {
	if d == always || d == never {
		return ""
	}
	return d.time().Format(time.DateOnly)
}

// birthdate is YYYY-MM-DD, or empty if it is not known.
type birthdate string

// turning is the birth date of someone who reaches an age on a day.
func turning(age int, on day) birthdate {
	return birthdate(on.time().AddDate(-age, 0, 0).Format(time.DateOnly))
}

func (b birthdate) reached(age int, on day) bool {
	born, err := time.Parse(time.DateOnly, string(b))
	return err == nil && !born.AddDate(age, 0, 0).After(on.time())
}

// user is someone with an account.
type user struct {
	*kit.User
	// label is what the story calls them, whatever they rename themselves.
	label string
	id    string
	// born is set only for a minor.
	born birthdate
	// home is their address, which nobody else's record or profile holds unless it came from them.
	home    string
	renamed bool
	uploads []upload
}

func (u *user) String() string { return u.label }

// sharing is how much an organization shares with its parent, numbered as it is stored.
type sharing int

const (
	counts sharing = iota + 1
	leaders
	everything
)

func (s sharing) String() string { return [...]string{"nothing", "counts", "leaders", "everything"}[s] }

type org struct {
	kit.Org
	name     string
	parent   *org
	shares   sharing
	archived bool
	// roles starts with Admin, and leaves out the other starter roles.
	roles []*role
	// people are those on the roster now.
	people []*person
	// Each has one paid trip, which asks for one upload.
	trip, form string
}

func (o *org) String() string { return o.name }

// within reports whether an organization is another one, or below it.
func (o *org) within(top *org) bool { return o != nil && (o == top || o.parent.within(top)) }

// recordOf is nil for someone who is not on the roster.
func (o *org) recordOf(u *user) *person {
	for _, p := range o.people {
		if p.user == u {
			return p
		}
	}
	return nil
}

type role struct {
	id, name string
	allows   powers
}

func (r *role) String() string { return r.name }

type term struct {
	role        *role
	first, last day
}

func (t term) covers(on day) bool { return t.first <= on && on <= t.last }

func (t term) String() string {
	words := t.role.name
	if t.first != always {
		words += fmt.Sprintf(" from day %d", t.first)
	}
	if t.last != never {
		words += fmt.Sprintf(" through day %d", t.last)
	}
	return words
}

// person is one organization's record of someone.
type person struct {
	id, label string
	org       *org
	user      *user
	born      birthdate
	// saidChild counts only without a birth date.
	saidChild bool
	terms     []term
	// links are the adults who were made guardians. They count only while this is a child.
	links []*person
	// lastLinks are the links that a record had when it left its roster.
	lastLinks []*person
	// removed are the guardians whom a leader took away, and has not chosen to bring back.
	removed []*person
	// successor is the record that this one was merged into, or transferred to.
	successor *person
	erased    bool
	// consented and withdrawn are about a student sign-in.
	consented, withdrawn bool
	erasure              erasure
}

func (p *person) String() string { return p.label }

func (p *person) path() string { return "/people/" + p.id }

func (p *person) onRoster() bool { return slices.Contains(p.org.people, p) }

func (p *person) childOn(on day) bool {
	if p.born == "" {
		return p.saidChild
	}
	return !p.born.reached(18, on)
}

// latest follows merges and transfers.
func (p *person) latest() *person {
	if p.successor == nil {
		return p
	}
	return p.successor.latest()
}

// is reports whether two records are known to be of one human.
func (p *person) is(other *person) bool {
	p = p.latest()
	other = other.latest()
	return p == other || (p.user != nil && p.user == other.user)
}

func (p *person) guardiansOn(on day) []*person {
	if !p.childOn(on) {
		return nil
	}
	return p.links
}

func (p *person) guardedBy(u *user, on day) bool {
	return slices.ContainsFunc(p.guardiansOn(on), func(g *person) bool { return g.user == u })
}

// requirement is a clearance that every leader needs.
type requirement struct {
	id, name string
	org      *org
	below    bool
}

func (r *requirement) String() string { return r.name }

func (r *requirement) appliesIn(o *org) bool { return o == r.org || (r.below && o.within(r.org)) }

// clearance counts in the organization that keeps it, and in those below.
type clearance struct {
	id     string
	of     *requirement
	holder *user
	keeper *org
	last   day
}

func (c *clearance) String() string {
	return fmt.Sprintf("%s's %s in %s, good through day %d", c.holder, c.of, c.keeper, c.last)
}

// people lists every roster.
func (w *world) people() []*person {
	var all []*person
	for _, o := range w.orgs {
		all = append(all, o.people...)
	}
	return all
}

func (w *world) children() []*person {
	return filter(w.people(), func(p *person) bool { return p.childOn(w.today) })
}

func (w *world) childrenOf(guardian *person) []*person {
	return filter(guardian.org.people, func(p *person) bool {
		return slices.Contains(p.guardiansOn(w.today), guardian)
	})
}

// enter puts a record on its roster. The model goes on knowing a record that has left.
func (w *world) enter(o *org, id, label string) *person {
	p := w.records[id]
	if p == nil {
		p = &person{id: id, label: label, org: o}
		w.records[id] = p
	}
	p.successor = nil
	o.people = with(o.people, p)
	return p
}

// admit notes that an account is on a roster, under the record that the site gave it.
func (w *world) admit(u *user, o *org, roles ...*role) *person {
	row, found := w.stored.recordOf(u.id, o)
	w.expect(found, sameFacts, "%s is not on the roster of %s", u, o)
	known := w.records[row.id]
	if known == nil || known.user != u || !known.onRoster() {
		known = w.enter(o, row.id, u.label)
		known.user, known.label = u, u.label
		if u.born != "" && !u.born.reached(18, w.today) {
			w.setAge(known, u.born)
		}
	}
	for _, r := range roles {
		held := slices.ContainsFunc(known.terms, func(t term) bool { return t.role == r && t.covers(w.today) })
		if !held {
			known.terms = append(known.terms, term{role: r, first: always, last: never})
		}
	}
	return known
}

// leave takes a record off its roster, with its roles and its family.
func (w *world) leave(p *person) {
	p.org.people = without(p.org.people, p)
	if len(p.links) > 0 {
		p.lastLinks = p.links
	}
	p.terms, p.links = nil, nil
	for _, other := range p.org.people {
		other.links = without(other.links, p)
	}
}

// followLinks is for an action that may leave out a link, as an import may.
// Of these adults, the child's guardians become those that the site says.
func (w *world) followLinks(child *person, adults []*person) {
	for _, adult := range adults {
		if w.stored.linked(child, adult) {
			child.links = with(child.links, adult)
		} else {
			child.links = without(child.links, adult)
		}
	}
}

func firstName(name string) string {
	first, _, _ := strings.Cut(name, " ")
	return first
}
