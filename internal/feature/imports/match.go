package imports

import (
	"slices"
	"strings"

	"github.com/google/uuid"

	"muster/internal/core/roster"
	"muster/internal/feature/imports/intake"
	"muster/internal/infra/input"
)

// match is who on the roster someone in a file is.
type match struct {
	record *roster.Stored
	// sure is set if more than the name agrees.
	sure bool
	// merged is set if their own record was merged into this one, whose details then stand.
	merged bool
	// unclear is set if several fit equally; namesake if those of that name are someone else.
	unclear, namesake bool
}

// matcher gives each record to at most one person of the file, the surest matches first.
type matcher struct {
	today   string
	byName  intake.Namesakes[*roster.Stored]
	byAlias map[string][]*roster.Stored
	byID    map[uuid.UUID]*roster.Stored
	taken   map[*roster.Stored]bool
	merges  bool
}

func newMatcher(all []*roster.Stored, today string) *matcher {
	m := &matcher{
		today:   today,
		byAlias: map[string][]*roster.Stored{},
		byID:    make(map[uuid.UUID]*roster.Stored, len(all)),
		taken:   map[*roster.Stored]bool{},
	}
	m.byName.Traits = func(s *roster.Stored) []string { return intake.Traits(s.Entry) }
	for _, s := range all {
		m.byName.Add(intake.KeyOf(s.Entry), s)
		m.byID[s.ID] = s
		for _, alias := range s.Aliases {
			m.byAlias[alias] = append(m.byAlias[alias], s)
			m.merges = m.merges || strings.HasPrefix(alias, roster.MergedPrefix)
		}
	}
	return m
}

// These scores say how well a record fits someone of the same name.
const (
	someoneElse = -1
	nameOnly    = 0
	someDetail  = 1
	everyDetail = 100
)

func (m *matcher) matchAll(people []*intake.Person) []match {
	matches := make([]match, len(people))
	for _, pass := range []func(*intake.Person) match{
		m.byTheirID,
		m.byTheirName(everyDetail),
		m.byTheirName(someDetail),
		m.byMerge,
		m.byTheirName(nameOnly),
	} {
		for i, p := range people {
			if matches[i].record == nil {
				matches[i] = pass(p)
				if matches[i].record != nil && !matches[i].merged {
					m.taken[matches[i].record] = true
				}
			}
		}
	}
	return matches
}

func agree(a, b string) bool { return a != "" && a == b }

func differ(a, b string) bool { return a != "" && b != "" && a != b }

// otherGeneration tells a parent from a child of the same name.
func (m *matcher) otherGeneration(p *intake.Person, s *roster.Stored) bool {
	return (p.Young() && s.KnownAdult(m.today) && s.Birthdate == "") || (p.Adult() && s.Child && s.Birthdate == "") ||
		(p.Birthdate == "" && s.Birthdate != "" && (p.Young() || p.Adult()) && p.Young() != s.IsChild(m.today) &&
			!m.justGrown(s)) ||
		(differ(p.Birthdate, s.Birthdate) && yearsApart(p.Birthdate, s.Birthdate) > 12)
}

// justGrown reports whether someone is an adult young enough to be listed among the youth still.
func (m *matcher) justGrown(s *roster.Stored) bool {
	return !s.IsChild(m.today) && yearsApart(s.Birthdate, m.today) <= 21
}

func yearsApart(a, b string) (years int) {
	for i := range 4 {
		years = years*10 + int(a[i]) - int(b[i])
	}
	return max(years, -years)
}

// byTheirID trusts another system's ID only if more agrees, since two lists can both number from 1.
func (m *matcher) byTheirID(p *intake.Person) match {
	_, id, _ := strings.Cut(p.Alias, ":")
	if p.AliasIsMusterID {
		if s := m.byID[input.ID(id)]; s != nil && !m.taken[s] {
			return match{record: s, sure: true}
		}
	}
	candidates := m.byAlias[p.Alias]
	for _, s := range candidates[:min(len(candidates), 20)] {
		contact := agree(p.Email, s.Email) || agree(p.Phone, s.Phone)
		renamed := (agree(p.Birthdate, s.Birthdate) && (contact || agree(p.LastName, s.LastName))) ||
			(contact && roster.SameGivenName(p.Name(), s.Name()))
		merged := slices.ContainsFunc(s.Aliases, func(alias string) bool {
			return strings.HasPrefix(alias, roster.MergedPrefix)
		})
		if (p.AliasIsMusterID || p.Key == intake.KeyOf(s.Entry) || renamed) && !m.otherGeneration(p, s) &&
			(!m.taken[s] || merged) {
			return match{record: s, sure: true, merged: merged && (m.taken[s] || m.byMerge(p).record == s)}
		}
	}
	return match{}
}

func (m *matcher) byMerge(p *intake.Person) match {
	if !m.merges {
		return match{}
	}
	name := roster.Entry{FirstName: p.Name()}
	for _, e := range []roster.Entry{
		p.Entry,
		{FirstName: name.FirstName, Email: p.Email, Phone: p.Phone},
		{FirstName: name.FirstName, Phone: p.Phone},
	} {
		if found := m.byAlias[roster.MergedAlias(e)]; len(found) == 1 && !m.otherGeneration(p, found[0]) &&
			(e != name || p.Birthdate+p.Email == "") {
			return match{record: found[0], sure: e != name && p.Birthdate+p.Email+p.Phone != "", merged: true}
		}
	}
	return match{}
}

func (m *matcher) byTheirName(least int) func(*intake.Person) match {
	return func(p *intake.Person) (best match) {
		most := someoneElse
		for _, s := range m.byName.Find(p.Key, p.Traits, func(s *roster.Stored) bool { return m.taken[s] }) {
			points := m.fit(p, s)
			best.namesake = best.namesake || !s.Ended
			switch {
			case points < least:
			case points > most, points == most && best.record.Ended && !s.Ended:
				best.record, best.unclear, most = s, false, points
			case points == most && points < everyDetail && !s.Ended:
				best.unclear = true
			}
		}
		best.sure = most > nameOnly && p.Email+p.Phone+p.Birthdate != ""
		if best.unclear {
			best.record = nil
		}
		if best.record != nil && p.Key == intake.KeyOf(best.record.Entry) && m.byMerge(p).record == best.record &&
			most < everyDetail {
			best.merged = true
		}
		return best
	}
}

// fit compares someone with a namesake on the roster. A shared email or phone never makes two
// names one person, and one that differs makes namesakes two unless something else agrees.
func (m *matcher) fit(p *intake.Person, s *roster.Stored) (points int) {
	if m.otherGeneration(p, s) {
		return someoneElse
	}
	system, _, _ := strings.Cut(p.Alias, ":")
	if !p.AliasIsMusterID && len(system) > len("id") && !agree(p.Birthdate, s.Birthdate) &&
		!slices.Contains(s.Aliases, p.Alias) &&
		slices.ContainsFunc(s.Aliases, func(alias string) bool { return strings.HasPrefix(alias, system+":") }) {
		return someoneElse
	}
	if p.Email == s.Email && p.Phone == s.Phone && p.Birthdate == s.Birthdate {
		return everyDetail + btoi(p.Address == s.Address) + btoi(p.Child == s.Child)
	}
	email := agree(p.Email, s.Email)
	phone := agree(p.Phone, s.Phone) || agree(p.Phone, s.HomePhone) || agree(p.HomePhone, s.HomePhone)
	born := agree(p.Birthdate, s.Birthdate)
	if (differ(p.Birthdate, s.Birthdate) && !email && !phone) || (differ(p.Email, s.Email) && !born && !phone) {
		return someoneElse
	}
	return 8*btoi(born) + 4*btoi(email) + 2*btoi(phone) + btoi(agree(p.Address, s.Address))
}

func btoi(b bool) int {
	if b {
		return 1
	}
	return 0
}
