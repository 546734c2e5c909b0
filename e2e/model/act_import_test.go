package model

import (
	"fmt"
	"slices"

	"muster/e2e/kit"
)

// rosterImport is a file of one row, which names a child and a parent.
type rosterImport struct {
	id, label string
	org       *org
	// added, linked and aged are what it changed, and so all that undoing it may change.
	added  []*person
	linked map[*person][]*person
	aged   map[*person]birthdate
}

func (i *rosterImport) String() string { return i.label }

func planImport(w *world, d dice) *move {
	known := pick(d, "child", w.children(), func(p *person) float64 { return favor(len(p.removed) > 0, 6) })
	if known == nil {
		return nil
	}
	o := known.org
	by := w.someone(d, o, managePeople)
	adult := w.someAdult(d, o, by)
	if removed := w.someRemoved(d, known); removed != nil && d.chance("someone removed", 0.7) {
		adult = removed
	}
	if adult == nil {
		return nil
	}
	child := w.stored.row(known)
	parent := w.stored.row(adult)
	if name := w.newName(d); name != "" && d.chance("a new child", 0.2) {
		child = personRow{name: name, email: kit.EmailOf(name)}
	}
	if child.born == "" || d.chance("another age", 0.4) {
		child.born = w.someBirthdate(d)
	}
	file := fmt.Sprintf("Name,Birthday,Email,Parent name,Parent email\n%s,%s,%s,%s,%s\n",
		child.name, child.born, child.email, parent.name, parent.email)
	label := fmt.Sprintf("%s, born %s, with the parent %s", child.name, child.born, parent.name)
	return &move{
		by:   by,
		says: fmt.Sprintf("imports into %s %s", o, label),
		urge: favor(slices.ContainsFunc(known.removed, adult.is), 2),
		send: func() kit.Reply {
			return by.Raw(o.Route("POST /imports?commit=true&guardians=all"), "text/csv", []byte(file))
		},
		then: func(s *step) {
			done := &rosterImport{id: s.reply.Str("id"), label: label, org: o}
			w.applyImport(done, child, parent)
			w.imports = append(w.imports, done)
		},
	}
}

// applyImport leaves it to the site which records the row is about, among those of the right names.
func (w *world) applyImport(i *rosterImport, child, parent personRow) {
	for _, row := range w.newcomers(i.org) {
		p := w.enter(i.org, row.id, firstName(row.name))
		p.born, p.saidChild = row.born, row.saidChild
		i.added = append(i.added, p)
	}
	named := func(in personRow) []*person {
		return filter(i.org.people, func(p *person) bool { return p.id == in.id || w.stored.row(p).name == in.name })
	}
	i.linked = map[*person][]*person{}
	i.aged = map[*person]birthdate{}
	for _, p := range named(child) {
		if p.born != child.born && w.stored.row(p).born == child.born {
			i.aged[p] = p.born
			w.setAge(p, child.born)
		}
		i.linked[p] = filter(named(parent), func(adult *person) bool { return !slices.Contains(p.links, adult) })
		w.followLinks(p, i.linked[p])
	}
}

func planUndo(w *world, d dice) *move {
	i := pick(d, "import", w.imports, func(i *rosterImport) float64 { return only(slices.Contains(w.orgs, i.org)) })
	if i == nil {
		return nil
	}
	return &move{
		by:    w.someone(d, i.org, managePeople),
		says:  fmt.Sprintf("undoes the import into %s of %s", i.org, i),
		route: i.org.Route("POST /imports/" + i.id + "/undo"),
		then: func(*step) {
			w.imports = without(w.imports, i)
			for _, p := range i.org.people {
				if old, aged := i.aged[p]; aged && w.stored.row(p).born == old {
					w.setAge(p, old)
				}
				w.followLinks(p, filter(p.links, func(g *person) bool { return slices.Contains(i.linked[p], g) }))
			}
			for _, p := range i.added {
				if !w.stored.lists(p) {
					w.leave(p)
				}
			}
		},
	}
}
