package intake

import (
	"slices"
	"strconv"
)

func (c *column) namesSomeone() bool { return c.part.among(Name, FirstName) }

// assignParties decides whom each column is about, from the words of its heading.
func (l *layout) assignParties() {
	names := func(whose ...string) bool {
		return slices.ContainsFunc(l.columns, func(c *column) bool {
			return c.namesSomeone() && !c.hasUnknownWords && slices.Contains(whose, c.header.whose()) &&
				(c.header.whose() != "" || !c.header.has("contact"))
		})
	}
	// With "Your name" beside "Child's name", the row is about a parent and lists their children.
	hasChildren := slices.ContainsFunc(l.columns, func(c *column) bool {
		return c.namesSomeone() && c.header.whose() == "child"
	})
	l.aboutChildren = hasChildren && !names("", "self")
	slots := slots{l: l, known: map[string]party{}, count: map[string]int{}}
	for _, c := range l.columns {
		if c.part == "" || c.isField() {
			continue
		}
		switch whose := c.header.whose(); {
		case whose == "children" && l.listsChildren(c):
			c.part = Name
			slots.place(c, child, whose)
		case whose == "emergency" && (c.header.number > 1 || c.part.isAddress()), whose == "children":
			c.target = target{}
		case whose == "emergency":
			c.party = party{kind: emergency, number: 1}
		case whose == "spouse" && c.namesSomeone():
			c.part = Partner
		case whose == "spouse":
			c.party = party{kind: spouse, number: 1}
		case c.part.isAddress(), c.part == ID && whose != "guardian":
		case whose == "guardian", whose == "mother", whose == "father":
			slots.place(c, guardian, whose)
		case l.aboutChildren && (whose == "adult" || (whose == "" && c.header.has("contact") && c.part.isName())):
			slots.place(c, guardian, "guardian")
		case whose == "child" && hasChildren:
			slots.place(c, child, "child")
		}
	}
	if !l.aboutChildren && !names("", "self", "adult") &&
		!slices.ContainsFunc(l.columns, func(c *column) bool { return c.party == party{} && c.namesSomeone() }) {
		l.promote(party{kind: guardian, number: 1}) // a list of parents
	}
}

// promote makes a party the person of the row.
func (l *layout) promote(p party) {
	for _, c := range l.columns {
		if c.party == p {
			c.party = party{}
		}
	}
}

// slots numbers the guardians and children of a row, however the headings tell them apart.
type slots struct {
	l     *layout
	known map[string]party
	count map[string]int
}

func (s slots) place(c *column, kind, whose string) {
	number := max(c.header.number, 1)
	if c.header.has("other") && c.part.isName() && c.header.number == 0 {
		number = 2
	}
	key := whose + strconv.Itoa(number)
	named := slices.ContainsFunc(s.l.columns, func(other *column) bool {
		return other.namesSomeone() && other.header.whose() == c.header.whose() && max(other.header.number, 1) == number
	})
	// "Parent phone 2" is a second phone, unless a second parent is named.
	if first, ok := s.known[whose+"1"]; ok && !named && c.header.numberLast && !c.part.isName() {
		c.party = first
		return
	}
	// "Parent email" after "Mother" and "Father" is the first one's.
	if whose == "guardian" && !named && number <= s.count[kind] && !c.part.isName() && s.known[key] == (party{}) {
		c.party = party{kind: kind, number: number}
		return
	}
	p, ok := s.known[key]
	if !ok ||
		(c.namesSomeone() && !c.hasUnknownWords &&
			slices.ContainsFunc(s.l.columns[:c.index], func(other *column) bool {
				return other.party == p && other.part == c.part
			})) {
		s.count[kind]++
		p = party{kind: kind, number: s.count[kind]}
	}
	s.known[key], c.party = p, p
	if p.number > maxParties {
		c.target = target{}
	}
}

// followNames gives a plain "Phone" or "Email" to the guardian, child or emergency contact whose name stands before it,
// unless they have their own. If rows are about children, the first child then becomes the person of the row.
func (l *layout) followNames() {
	var owner party
	claimed := map[*column]party{}
	named := false
	perGuardian := l.rowPerGuardian()
	for i, c := range l.columns {
		afterName := i > 0 && l.columns[i-1].part.isName()
		plain := c.party == party{} && c.header.whose() == ""
		kinds := []Part{c.part}
		if c.part.isPhone() {
			kinds = phoneParts
		}
		switch {
		case c.part == LastName && plain && owner.kind != "" && !l.has(owner, LastName) &&
			(l.has(owner, FirstName) && (owner.kind == child || len(l.find(party{}, LastName)) > 1)):
			claimed[c] = owner
		case c.part.isName():
			// After "Mother" and "Father" side by side, a plain phone is the first one's.
			if !afterName || c.kind != guardian || owner.kind != guardian {
				owner = c.party
			}
			named = true
		case plain && perGuardian && (c.part == Email || c.part.isPhone()):
			claimed[c] = party{kind: guardian, number: 1}
		case plain && !named && c.part == Email && l.aboutChildren &&
			l.has(party{kind: guardian, number: 1}, Name, FirstName) && !l.has(party{kind: guardian, number: 1}, Email):
			claimed[c] = party{kind: guardian, number: 1} // a form starts with the address of whoever filled it in
		case c.part.isAddress() && owner.kind == emergency:
			owner = party{}
		case plain && owner.kind == child && c.part.among(Birthdate, Group) && !l.has(owner, c.part):
			claimed[c] = owner
		case plain && (owner.kind == guardian || owner.kind == emergency && c.part != Email) &&
			(c.part.among(Email, Contact, Relation) || c.part.isPhone()) && !l.has(owner, kinds...) && !l.musterExport:
			claimed[c] = owner
		}
	}
	for c, p := range claimed {
		c.party = p
		c.guardianByPosition = p.kind == guardian && c.part != LastName
	}
	if l.aboutChildren {
		l.promote(party{kind: child, number: 1})
		l.settleNames(party{})
	}
}

// group sorts the mapped columns by party, once the mapping is final.
func (l *layout) group() {
	l.parties = []partyColumns{{}}
	for _, c := range l.columns {
		if c.part == "" {
			continue
		}
		at := slices.IndexFunc(l.parties, func(p partyColumns) bool { return p.party == c.party })
		if at < 0 {
			at = len(l.parties)
			l.parties = append(l.parties, partyColumns{party: c.party})
		}
		l.parties[at].columns = append(l.parties[at].columns, c)
	}
	for _, p := range l.parties {
		// Emails and phones are tried in the order that their headings give, wherever their columns are.
		slices.SortStableFunc(p.columns, func(a, b *column) int { return a.rank() - b.rank() })
	}
	for _, c := range l.columns {
		l.aboutParents = l.aboutParents ||
			(c.party == party{} && c.namesSomeone() && c.header.has("guardian", "mother", "father") &&
				!c.header.has("child"))
		if c.part == Name {
			c.capitalsLead = c.samples.mostly(func(cell string) bool { return surnameInCapitals(cell) != "" })
			l.twoSurnames = l.twoSurnames || mentions(c.heading, "apellidos")
		}
		if c.kind == guardian && !l.has(c.party, Name, FirstName, LastName) && len(c.samples) > 0 {
			c.note = "No column names this guardian, so this only helps to suggest one. " +
				"Map it to a custom field to keep it."
		}
	}
}

func (c *column) rank() int {
	switch {
	case c.part != Email && !c.part.isPhone():
		return 0
	case c.header.has("other"):
		return 200
	case c.header.has("work"):
		return 100
	}
	return min(max(c.header.number, 1), 99)
}

// rowPerGuardian reports whether each row is one guardian's, with a relation to the child, so
// that its plain contacts are theirs wherever they stand.
func (l *layout) rowPerGuardian() bool {
	first := party{kind: guardian, number: 1}
	return l.has(party{}, Relation) && l.has(first, Name, FirstName) && !l.has(first, Email) &&
		!l.has(first, phoneParts...) && len(l.find(party{}, Email)) < 2 &&
		!l.has(party{kind: guardian, number: 2}, Name, FirstName) &&
		!l.has(party{kind: emergency, number: 1}, Name, FirstName) &&
		!l.has(party{}, Birthdate)
}
