package roster

import (
	"cmp"
	"context"
	"slices"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/roster/rosterdb"
	"muster/internal/infra/db"
)

const maxSuggestions = 4

// Matcher suggests who on a roster a typed name might be. Only a leader ever
// sees its suggestions, and only a leader's choice acts on one.
type Matcher struct {
	place  access.Place
	people []candidate
}

type candidate struct {
	rosterdb.NamesRow
	parts nameParts
	child bool
}

// NewMatcher reads the roster's names once.
func NewMatcher(ctx context.Context, tx *db.Tx, place access.Place) (Matcher, error) {
	rows, err := rosterdb.New(tx).Names(ctx, place.ID)
	if err != nil {
		return Matcher{}, err
	}
	m := Matcher{place: place, people: make([]candidate, len(rows))}
	today := place.Today(tx.Now())
	for i, r := range rows {
		m.people[i] = candidate{
			NamesRow: r,
			parts:    partsOf(r.FirstName, r.LastName),
			child:    isChild(r.Birthdate, r.Child, today),
		}
	}
	return m, nil
}

// Children suggests children, best first.
func (m Matcher) Children(name string) []uuid.UUID {
	typed := typedParts(name)
	return m.best(func(c candidate) int {
		switch {
		case !c.child:
			return 0
		case slices.Equal(typed.given, c.parts.given):
			// A child may go by the other parent's family name.
			return typed.likeness(c.parts) + near
		}
		return typed.likeness(c.parts)
	})
}

// Adults suggests adults who have no account, best first.
func (m Matcher) Adults(name, email string) []uuid.UUID {
	typed := typedParts(name)
	return m.best(func(c candidate) int {
		switch {
		case c.child, c.AccountID.Valid:
			return 0
		case c.Email == email:
			return typed.likeness(c.parts) + alike
		}
		return typed.likeness(c.parts)
	})
}

// OnlyMatch returns the adult without an account who has both this address and this given name, if there is just one.
func (m Matcher) OnlyMatch(name, email string) uuid.UUID {
	found := m.best(func(c candidate) int {
		if c.child || c.AccountID.Valid || c.Email != email || !SameGivenName(name, fullName(c.FirstName, c.LastName)) {
			return 0
		}
		return same
	})
	if len(found) != 1 {
		return uuid.Nil
	}
	return found[0]
}

// HasAccount reports whether an account is on the roster.
func (m Matcher) HasAccount(id uuid.UUID) bool {
	return slices.ContainsFunc(m.people, func(c candidate) bool { return c.AccountID.UUID == id })
}

// HasMember reports whether a member signs in with this address.
func (m Matcher) HasMember(email string) bool {
	return slices.ContainsFunc(m.people, func(c candidate) bool { return c.AccountID.Valid && c.Email == email })
}

func (m Matcher) best(score func(candidate) int) []uuid.UUID {
	scores := map[uuid.UUID]int{}
	var ids []uuid.UUID
	for _, c := range m.people {
		if points := score(c); points > 0 {
			scores[c.ID] = points
			ids = append(ids, c.ID)
		}
	}
	slices.SortFunc(ids, func(a, b uuid.UUID) int { return cmp.Or(scores[b]-scores[a], slices.Compare(a[:], b[:])) })
	return ids[:min(len(ids), maxSuggestions)]
}

// Describe loads suggested people, with their families, for a leader to tell them apart.
func (m Matcher) Describe(ctx context.Context, tx *db.Tx, ids []uuid.UUID) ([]Person, error) {
	records, err := loadEach(ctx, tx, m.place.ID, ids)
	if err != nil {
		return nil, err
	}
	people := make([]Person, len(records))
	for i, r := range records {
		people[i] = r.person(m.place.Today(tx.Now()))
	}
	return people, addRolesAndFamily(ctx, tx, m.place, people)
}

// OnlyChildrenHave reports whether an address is on a child's record, and on no adult's.
func (m Matcher) OnlyChildrenHave(email string) bool {
	childHas := slices.ContainsFunc(m.people, func(c candidate) bool { return c.Email == email && c.child })
	adultHas := slices.ContainsFunc(m.people, func(c candidate) bool { return c.Email == email && !c.child })
	return childHas && !adultHas
}
