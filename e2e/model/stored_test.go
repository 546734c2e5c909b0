package model

import (
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/tidwall/gjson"
)

// stored is what the site's tables say. It gives the model the IDs that the site made up, and is compared with the
// model's own facts after each step.
type stored struct {
	// people are those on a roster, in order of name.
	people []personRow
	links  []linkRow
	terms  []termRow
	orgs   map[string]orgRow
	// places are the IDs of the people who are on their organization's trip.
	places  []string
	charges []chargeRow
}

type personRow struct {
	id, org, account, name, email string
	born                          birthdate
	saidChild                     bool
}

type linkRow struct{ child, guardian string }

type termRow struct{ id, person, role, first, last string }

type orgRow struct {
	parent, status string
	shares         sharing
}

// chargeRow is a charge for a trip that has not been reversed.
type chargeRow struct{ id, person, decision string }

// factsQuery is one statement because the model runs it after every step.
const factsQuery = `
SELECT 'person', id, org_id, account_id, trim(first_name || ' ' || last_name), email, birthdate,
	CASE WHEN child THEN 'child' ELSE '' END FROM people WHERE ended_at IS NULL
UNION ALL SELECT 'link', child_id, guardian_id, NULL, '', '', '', '' FROM guardianships
UNION ALL SELECT 'term', id, person_id, role_id, starts_on, ends_on, '', '' FROM grants
UNION ALL SELECT 'org', id, parent_id, NULL, status, CAST(shares AS text), '', '' FROM organizations
UNION ALL SELECT 'place', person_id, NULL, NULL, '', '', '', '' FROM enrolments
UNION ALL SELECT 'charge', e.id, e.person_id, d.id, '', '', '', ''
	FROM ledger_entries e LEFT JOIN money_decisions d ON d.charge_id = e.id
	WHERE e.kind = 'charge' AND e.trip_id IS NOT NULL
	AND e.id NOT IN (SELECT parent_id FROM ledger_entries WHERE kind = 'reversal')
ORDER BY 5, 2`

func (w *world) readStored() stored {
	s := stored{orgs: map[string]orgRow{}}
	for _, row := range w.site.Rows(factsQuery) {
		switch kind, v := row[0], row[1:]; kind {
		case "person":
			s.people = append(s.people, personRow{
				id: v[0], org: v[1], account: v[2], name: v[3], email: v[4],
				born: birthdate(v[5]), saidChild: v[6] != "",
			})
		case "link":
			s.links = append(s.links, linkRow{child: v[0], guardian: v[1]})
		case "term":
			s.terms = append(s.terms, termRow{id: v[0], person: v[1], role: v[2], first: v[3], last: v[4]})
		case "org":
			shares, _ := strconv.Atoi(v[4]) // the column is an integer
			s.orgs[v[0]] = orgRow{parent: v[1], status: v[3], shares: sharing(shares)}
		case "place":
			s.places = append(s.places, v[0])
		case "charge":
			s.charges = append(s.charges, chargeRow{id: v[0], person: v[1], decision: v[2]})
		}
	}
	return s
}

func (s stored) find(match func(personRow) bool) (personRow, bool) {
	at := slices.IndexFunc(s.people, match)
	if at < 0 {
		return personRow{}, false
	}
	return s.people[at], true
}

func (s stored) recordOf(account string, o *org) (personRow, bool) {
	return s.find(func(row personRow) bool { return account != "" && row.account == account && row.org == o.ID })
}

// row is empty for someone who is not on the roster.
func (s stored) row(p *person) personRow {
	row, _ := s.find(func(row personRow) bool { return row.id == p.id })
	return row
}

func (s stored) lists(p *person) bool { return s.row(p).id != "" }

func (s stored) linked(child, guardian *person) bool {
	return slices.Contains(s.links, linkRow{child: child.id, guardian: guardian.id})
}

func (s stored) hasPlace(p *person) bool { return slices.Contains(s.places, p.id) }

// termID is empty if there is no such term.
func (s stored) termID(p *person, t term) string {
	for _, row := range s.terms {
		if row.person == p.id && row.role == t.role.id && row.first == t.first.date() && row.last == t.last.date() {
			return row.id
		}
	}
	return ""
}

// newcomers are the records on a roster that the model has never heard of.
func (w *world) newcomers(o *org) []personRow {
	return filter(w.stored.people, func(row personRow) bool { return row.org == o.ID && w.records[row.id] == nil })
}

// told reports whether a step put a notice with all of these words in someone's inbox.
func (w *world) told(s *step, u *user, words ...string) bool {
	inbox := w.ok(u.Call("GET /api/notifications?limit=20"))
	return slices.ContainsFunc(gjson.Get(inbox.Body, "items").Array(), func(notice gjson.Result) bool {
		text := notice.Get("[title,body,quote]").Raw
		missing := slices.ContainsFunc(words, func(word string) bool { return !strings.Contains(text, word) })
		return !missing && notice.Get("created_at").Time().After(s.began.Add(-time.Second))
	})
}
