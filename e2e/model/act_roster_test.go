package model

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"muster/e2e/kit"
)

// newName is one that no record has had, or empty if they have run out.
func (w *world) newName(d dice) string {
	names := []string{"Abe Nash", "Cleo Orr", "Eli Pratt", "Fay Quill", "Gus Roth", "Ivy Shaw", "Jo Tate", "Ned Usher"}
	for _, p := range w.records {
		names = filter(names, func(name string) bool { return firstName(name) != p.label })
	}
	return oneOf(d, "name", names...)
}

// someBirthdate is on either side of 13 or of 18.
func (w *world) someBirthdate(d dice) birthdate {
	return turning(oneOf(d, "age", 10, 14, 17, 19), w.today-60)
}

func entry(name, email string, born birthdate) kit.JSON {
	first, last, _ := strings.Cut(name, " ")
	return kit.JSON{"first_name": first, "last_name": last, "email": email, "birthdate": born}
}

func planAdd(w *world, d dice) *move {
	o := w.someOrg(d)
	name := w.newName(d)
	if name == "" {
		return nil
	}
	return w.add(w.someone(d, o, managePeople), o, name, w.someBirthdate(d), "")
}

func (w *world) add(by *user, o *org, name string, born birthdate, home string) *move {
	body := entry(name, kit.EmailOf(name), born)
	body["address"] = home
	return &move{
		by:    by,
		says:  fmt.Sprintf("adds %s, born %s, to %s", firstName(name), born, o),
		route: o.Route("POST /people"),
		body:  body,
		then:  func(s *step) { w.enter(o, s.reply.Str("id"), firstName(name)).born = born },
	}
}

func planEditAge(w *world, d dice) *move {
	p := pick(d, "person", w.people(), func(p *person) float64 { return favor(p.born != "" || p.saidChild, 8) })
	born := w.someBirthdate(d)
	row := w.stored.row(p)
	by := w.someone(d, p.org, managePeople)
	if d.chance("by the family", 0.3) {
		by = w.someoneFor(d, p, managePeople)
	}
	return &move{
		by:    by,
		says:  fmt.Sprintf("changes the birth date of %s in %s from %q to %s", p, p.org, p.born, born),
		route: p.org.Route("PUT " + p.path()),
		body:  entry(row.name, row.email, born),
		then:  func(*step) { w.setAge(p, born) },
	}
}

// setAge leaves it to the site whether someone who is made a child again gets their old guardians back.
func (w *world) setAge(p *person, born birthdate) {
	if !p.childOn(w.today) {
		w.followLinks(p, p.links)
	}
	p.born = born
}

func planMerge(w *world, d dice) *move {
	o := w.someOrg(d)
	by := w.someone(d, o, managePeople)
	kept := pick(d, "kept", o.people, func(p *person) float64 {
		return favor(p.childOn(w.today), 4) * favor(p.user == by, 4)
	})
	other := pick(d, "other", without(o.people, kept), func(p *person) float64 {
		return only(p.user == nil || kept.user == nil) * favor(p.childOn(w.today) == kept.childOn(w.today), 10)
	})
	if other == nil {
		return nil
	}
	born := cmp.Or(kept.born, other.born)
	take := []string{}
	if other.born != "" && d.chance("take the birth date", 0.5) {
		born = other.born
		take = []string{"birthdate"}
	}
	return &move{
		by:    by,
		says:  fmt.Sprintf("merges %s into %s in %s, keeping the birth date %q", other, kept, o, born),
		route: o.Route("POST /duplicates/" + kept.id + "/" + other.id + "/merge"),
		body:  kit.JSON{"take": take},
		then: func(s *step) {
			s.sources = map[*person][]*person{kept: {kept, other}}
			// The sweep may already have tidied away the links of a record that is an adult's.
			var uncertain []*person
			for _, p := range []*person{kept, other} {
				if !p.childOn(w.today) {
					uncertain = append(uncertain, p.links...)
				}
			}
			kept.born = born
			w.merge(kept, other)
			w.followLinks(kept, uncertain)
		},
	}
}

func (w *world) merge(kept, other *person) {
	if other.user != nil {
		kept.user, kept.label = other.user, other.label
	}
	kept.saidChild = kept.saidChild || other.saidChild
	for _, t := range other.terms {
		kept.terms = with(kept.terms, t)
	}
	kept.removed = slices.Concat(kept.removed, other.removed)
	kept.consented = kept.consented || other.consented
	kept.withdrawn = (kept.withdrawn || other.withdrawn) && !kept.consented
	kept.erasure.absorb(other.erasure)
	kept.erasure.agreed = w.stillGuardians(kept, kept.erasure.agreed)

	// A merge keeps every link of both records. An adult's links give nothing, and the site may tidy them away.
	for _, guardian := range other.links {
		kept.links = with(kept.links, guardian)
	}
	if !kept.childOn(w.today) {
		w.followLinks(kept, kept.links)
	}
	for _, child := range kept.org.people {
		if slices.Contains(child.links, other) {
			child.links = with(child.links, kept)
		}
	}
	w.leave(other)
	other.successor = kept
	w.disclose(kept)
}

func planEnd(w *world, d dice) *move {
	p := pick(d, "person", w.people(), func(p *person) float64 {
		// An organization's only member cannot leave it.
		return only(len(p.org.people) > 1) * favor(w.backs(p.user), 5)
	})
	if p == nil {
		return nil
	}
	by := w.someone(d, p.org, managePeople)
	if p.user != nil && d.chance("leaves", 0.25) {
		by = p.user
	}
	return &move{
		by:    by,
		says:  fmt.Sprintf("ends the membership of %s in %s", p, p.org),
		route: p.org.Route("DELETE " + p.path()),
		then: func(*step) {
			if by != p.user {
				for _, child := range w.childrenOf(p) {
					child.removed = with(child.removed, p)
				}
			}
			w.leave(p)
		},
	}
}
