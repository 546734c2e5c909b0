package model

import "slices"

// checkFacts compares the model's facts with the site's tables. The other rules can then judge the model alone.
func checkFacts(w *world, _ *step) {
	for _, o := range w.orgs {
		row := w.stored.orgs[o.ID]
		inPlace := row.parent == ""
		if o.parent != nil {
			inPlace = row.parent == o.parent.ID && row.shares == o.shares
		}
		w.expect(inPlace, sameFacts, "%s is not where it was put in the tree, sharing %s", o, o.shares)
		for _, p := range o.people {
			w.comparePerson(p)
		}
		for _, row := range w.stored.people {
			known := row.org != o.ID || (w.records[row.id] != nil && w.records[row.id].onRoster())
			w.expect(known, sameFacts, "%s is on the roster of %s", row.name, o)
		}
	}
}

func (w *world) comparePerson(p *person) {
	row := w.stored.row(p)
	w.expect(row.id != "", sameFacts, "%s is not on the roster of %s", p, p.org)
	sameAge := row.born == p.born && (p.born != "" || row.saidChild == p.saidChild)
	w.expect(sameAge, sameFacts, "%s in %s has the birth date %q, not %q, or another age", p, p.org, row.born, p.born)
	for _, u := range w.users {
		w.expect((row.account == u.id) == (p.user == u), sameFacts, "%s gained or lost the record of %s", u, p)
	}

	if p.childOn(w.today) {
		for _, adult := range p.org.people {
			linked := w.stored.linked(p, adult)
			w.expect(linked == slices.Contains(p.links, adult), sameFacts,
				"that %s is a guardian of %s in %s is %t on the site", adult, p, p.org, linked)
		}
	} else {
		// An adult's links give nothing, and the site may tidy them away at any step.
		w.followLinks(p, slices.Clone(p.links))
	}

	for _, t := range p.terms {
		w.expect(w.stored.termID(p, t) != "", sameFacts, "%s in %s is not %s", p, p.org, t)
	}
	terms := filter(w.stored.terms, func(t termRow) bool {
		return t.person == p.id && slices.ContainsFunc(p.org.roles, func(r *role) bool { return r.id == t.role })
	})
	w.expect(len(terms) == len(p.terms), sameFacts, "%s in %s has %d terms, not just %v", p, p.org, len(terms), p.terms)
}
