package intake

import (
	"cmp"
	"slices"
	"strings"

	"muster/internal/core/roster"
	"muster/internal/infra/input"
)

// Person is someone whom a file tells of, on however many rows. What the Entry holds is clean.
type Person struct {
	roster.Entry
	// Key is the folded whole name.
	Key string
	// Alias is their ID in the system that the file came from, after the name of its column.
	Alias string
	// PhoneIsFallback is set if Phone is a home or work number, used because there is no better one.
	PhoneIsFallback bool
	// AliasIsMusterID is set if Alias is their ID in Muster.
	AliasIsMusterID bool
	Groups          []string
	Values          []Value
	Guardians       []*Person
	// Index is their position in File.People.
	Index int

	stage stage
	// listed is set for someone with a row of their own, who is not only named as a guardian.
	listed bool
	// dependent is set for a household's son or daughter, of any age.
	dependent                 bool
	household, middle, suffix string
	age, writtenSuffix        string
	// guardianContacts holds the contacts of guardians whom the file does not name.
	guardianContacts []string
	section          *section
}

// Value is a cell for a custom field.
type Value struct {
	// Field is an ID, or else the name of one in File.NewFields.
	Field string
	Text  string
}

// Adult reports whether the file says that they are one.
func (p *Person) Adult() bool { return p.stage == grown }

// Young reports whether the file says that they are a child.
func (p *Person) Young() bool { return p.stage == young }

// Traits are what Namesakes can find them by.
func (p *Person) Traits() []string { return append(Traits(p.Entry), p.Alias) }

func differ(a, b string) bool { return a != "" && b != "" && a != b }

func agree(a, b string) bool { return a != "" && a == b }

// likeness scores how sure it is that two namesakes in one file are one person. Below 0, they are two. When in doubt
// they are two, since a leader can merge records but cannot split one.
func (p *Person) likeness(other *Person) int {
	sameRun := p.listed && other.listed && p.section.layout == other.section.layout
	sameColumn := strings.HasPrefix(other.Alias, p.Alias[:strings.IndexByte(p.Alias, ':')+1])
	switch {
	case agree(p.Alias, other.Alias):
		return 100
	case differ(p.Alias, other.Alias) && sameColumn && (p.AliasIsMusterID || !agree(p.Birthdate, other.Birthdate)),
		differ(p.Birthdate, other.Birthdate),
		differ(p.age, other.age),
		p.stage != other.stage && p.stage != unknown && other.stage != unknown,
		differ(p.middle, other.middle),
		differ(p.suffix, other.suffix),
		sameRun &&
			(p.suffix != other.suffix ||
				(p.Young() != other.Young() && (p.Birthdate != other.Birthdate || p.age != other.age))):
		return -1
	}
	points := 0
	for i, same := range []bool{
		agree(p.household, other.household),
		agree(p.Phone, other.Phone),
		agree(p.Email, other.Email),
		agree(p.Birthdate, other.Birthdate),
	} {
		if same {
			points += 1 << i
		}
	}
	switch {
	case agree(p.Birthdate, other.Birthdate) &&
		(points > 8 || !differ(p.Email, other.Email) || !differ(p.Phone, other.Phone)):
	case differ(p.Email, other.Email) && (sameRun || !agree(p.Phone, other.Phone)),
		differ(p.household, other.household) && p.listed && other.listed:
		return -1
	case sameRun && differ(p.Phone, other.Phone),
		!agree(p.Email, other.Email) &&
			((differ(p.Phone, other.Phone) && !p.PhoneIsFallback && !other.PhoneIsFallback) ||
				(sameRun && differ(p.Address, other.Address))):
		return -1
	}
	return points
}

// absorb takes from a later mention whatever this one lacks.
func (p *Person) absorb(other *Person) {
	if p.PhoneIsFallback && !other.PhoneIsFallback && other.Phone != "" || p.Phone == "" {
		p.Phone, p.PhoneIsFallback = other.Phone, other.PhoneIsFallback
	}
	hadEmergency := p.EmergencyName != ""
	for _, part := range roster.Parts {
		mine := part.In(&p.Entry)
		if *mine == "" && part.Key != "last_name" &&
			(part.GoesWith() != "emergency_name" || !hadEmergency) {
			*mine = *part.In(&other.Entry)
		}
	}
	p.Alias = cmp.Or(p.Alias, other.Alias)
	p.household = cmp.Or(p.household, other.household)
	p.stage = cmp.Or(p.stage, other.stage)
	p.suffix = cmp.Or(p.suffix, other.suffix)
	p.writtenSuffix = cmp.Or(p.writtenSuffix, other.writtenSuffix)
	p.Volunteer = p.Volunteer || other.Volunteer
	p.dependent = p.dependent || other.dependent
	p.Groups = union(p.Groups, other.Groups)
	p.guardianContacts = union(p.guardianContacts, other.guardianContacts)
	for _, v := range other.Values {
		if !slices.ContainsFunc(p.Values, func(mine Value) bool { return mine.Field == v.Field }) {
			p.Values = append(p.Values, v)
		}
	}
}

const maxLinks = 100

func union[T comparable](these, those []T) []T {
	for _, item := range those {
		if len(these) < maxLinks && !slices.Contains(these, item) {
			these = append(these, item)
		}
	}
	return these
}

// Traits are what tells namesakes apart: each detail, and all of them together.
func Traits(e roster.Entry) []string {
	return []string{e.Email + "|" + e.Phone + "|" + e.Birthdate, e.Email, e.Phone, e.Birthdate}
}

// KeyOf is what two spellings of one name share.
func KeyOf(e roster.Entry) string { return cmp.Or(input.Fold(e.Name()), e.Name()) }

// Namesakes finds the people of one name, in constant time even if thousands share it.
type Namesakes[T comparable] struct {
	Traits func(T) []string

	byName map[string][]T
	// byTrait holds only the names that more than manyNamesakes people share.
	byTrait map[[2]string][]T
}

const manyNamesakes = 12

// Add files someone under a name.
func (n *Namesakes[T]) Add(key string, someone T) {
	if n.byName == nil {
		n.byName = map[string][]T{}
		n.byTrait = map[[2]string][]T{}
	}
	all := append(n.byName[key], someone)
	n.byName[key] = all
	if len(all) <= manyNamesakes {
		return
	}
	if len(all) > manyNamesakes+1 {
		all = all[len(all)-1:]
	}
	for _, someone := range all {
		for _, trait := range n.Traits(someone) {
			if trait != "" {
				n.byTrait[[2]string{key, trait}] = append(n.byTrait[[2]string{key, trait}], someone)
			}
		}
	}
}

// Find lists the people of a name or, if there are many, the first few who share each trait. It leaves out those for
// whom spent is true.
func (n *Namesakes[T]) Find(key string, traits func() []string, spent func(T) bool) (found []T) {
	if all := n.byName[key]; len(all) <= manyNamesakes {
		return slices.DeleteFunc(slices.Clone(all), spent)
	}
	for _, trait := range traits() {
		sharing := n.byTrait[[2]string{key, trait}]
		for len(sharing) > 0 && spent(sharing[0]) {
			sharing = sharing[1:]
			n.byTrait[[2]string{key, trait}] = sharing
		}
		found = union(found, sharing[:min(len(sharing), manyNamesakes)])
	}
	return slices.DeleteFunc(found, spent)
}
