package sample

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/google/uuid"
)

var (
	firstNames = strings.Fields(
		`Ada Ben Cara Dev Elena Femi Grace Hugo Imani Jonas Keiko Liam Maria Noah Olivia Pablo Quinn Rosa Samuel Tara
		Umar Vera Wesley Ximena Yusuf Zoe Amelia Bruno Chloe Daniel Esther Felix`,
	)
	lastNames = strings.Fields(
		`Abbott Alvarez Baker Brooks Carter Chen Dalton Diaz Ellis Evans Farrow Fischer Garcia Gupta Hale Hughes Ibarra
		Jensen Kim Kowalski Larsen Lopez Marsh Moreno Nair Novak Okafor Olsen Patel Price Quist Reyes Rossi Sato ` +
			`Shaw Tanaka Turner Vance Webb Young`,
	)
	// households repeat until an organization is full: how many adults, and how many children.
	households = [][2]int{{2, 2}, {1, 1}, {2, 0}, {1, 0}, {2, 3}, {1, 2}, {2, 1}}
)

// Today anchors every date, so that children stay children.
var Today = time.Now().UTC().Truncate(24 * time.Hour)

// Person is one record on a roster. The first of each is its admin.
type Person struct {
	Number                               int
	ID, Account                          uuid.UUID
	First, Last, Email, Phone, Birthdate string
	Child                                bool
	// Role is the key of a starter role; children have none.
	Role                string
	Joined              time.Time
	Guardians, Children []*Person
	// Visiting marks an account that was made with the organization before this one.
	Visiting bool
}

// Name is the whole name.
func (p *Person) Name() string { return p.First + " " + p.Last }

// RoleName is what Muster calls the person's role in a unit.
func (p *Person) RoleName() string {
	return map[string]string{"admin": "Troop leader", "volunteer": "Volunteer", "member": "Member"}[p.Role]
}

// RoleID is the ID of a starter role in this organization.
func (o Org) RoleID(key string) uuid.UUID {
	n := 0
	for _, letter := range key {
		n = (n*31 + int(letter)) % 997
	}
	return ID(RoleIDs, o, n)
}

// People makes the roster: 55 adults, 35 of them with accounts, and 45 children.
// One adult in each also belongs to the organization before it.
func (o Org) People() (people []*Person) {
	for h := 0; len(people) < PeoplePerOrg; h++ {
		size := households[h%len(households)]
		luck := mix(uint64(o)<<16 | uint64(h))
		start := len(people)
		for i := range size[0] + size[1] {
			p := o.person(len(people), i >= size[0])
			p.Joined = Today.Add(-time.Duration(24+luck>>8%(5*365*24)) * time.Hour)
			// In one home of five, the second adult has a name of their own.
			p.Last = lastNames[luck%40]
			if i == 1 && !p.Child && h%5 == 0 {
				p.Last = lastNames[luck>>32%40]
			}
			if i == 0 {
				p.Account = ID(AccountIDs, o, p.Number)
			}
			if i == 0 && h%6 == 1 {
				p.Role = "volunteer"
			}
			if p.Child {
				p.Guardians = slices.Clone(people[start : start+size[0]])
			}
			for _, guardian := range p.Guardians {
				guardian.Children = append(guardian.Children, p)
			}
			people = append(people, p)
		}
	}
	people[0].Role = "admin"
	if o > 0 {
		const visitor, visited = 6, 8 // each heads a home with no children
		people[visitor].Account = ID(AccountIDs, o-1, visited)
		people[visitor].Visiting = true
	}
	return people
}

func (o Org) person(n int, child bool) *Person {
	luck := mix(uint64(o)<<16 | uint64(n) | 1<<15)
	p := &Person{Number: n, ID: ID(PersonIDs, o, n), First: firstNames[luck%32], Child: child}
	if child {
		p.Birthdate = fmt.Sprintf("%d-%02d-%02d", Today.Year()-6-int(luck>>8%10), 1+luck>>16%12, 1+luck>>24%28)
		return p
	}
	p.Role = "member"
	p.Phone = fmt.Sprintf("+1%d55501%02d", [...]int{212, 312, 415, 617}[o%4], n)
	p.Email = fmt.Sprintf("%s.%d.%d@example.org", strings.ToLower(p.First), o, n)
	return p
}

// FirstPage is the start of the roster, in order of last name.
func (o Org) FirstPage() []*Person {
	people := o.People()
	slices.SortFunc(people, func(a, b *Person) int {
		return cmp.Or(cmp.Compare(a.Last, b.Last), cmp.Compare(a.First, b.First), a.Number-b.Number)
	})
	return people[:PageSize]
}
