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
			return c.namesSomeone() && !c.loose && slices.Contains(whose, c.header.whose()) && (c.header.whose() != "" || !c.header.has("contact"))
		})
	}
	// With "Your name" beside "Child's name", the row is about a parent and lists their children.
	hasChildren := slices.ContainsFunc(l.columns, func(c *column) bool { return c.namesSomeone() && c.header.whose() == "child" })
	l.young = hasChildren && !names("", "self")
	slots := slots{l: l, known: map[string]party{}, count: map[string]int{}}
	for _, c := range l.columns {
		if c.part == "" || c.isField() {
			continue
		}
		switch whose := c.header.whose(); {
		case whose == "emergency" && (c.header.number > 1 || c.part.isAddress()), whose == "spouse" && !c.namesSomeone(), whose == "children":
			c.target = target{}
		case whose == "emergency":
			c.party = party{emergency, 1}
		case whose == "spouse":
			c.part = Partner
		case c.part.isAddress(), c.part == ID && whose != "guardian":
		case whose == "guardian", whose == "mother", whose == "father":
			slots.place(c, guardian, whose)
		case l.young && (whose == "adult" || (whose == "" && c.header.has("contact") && c.part.isName())):
			slots.place(c, guardian, "guardian")
		case whose == "child" && hasChildren:
			slots.place(c, child, "child")
		}
	}
	if !l.young && !names("", "self", "adult") && !slices.ContainsFunc(l.columns, func(c *column) bool { return c.party == party{} && c.namesSomeone() }) {
		l.promote(party{guardian, 1}) // a list of parents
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
		c.party = party{kind, number}
		return
	}
	p, ok := s.known[key]
	if !ok || (c.namesSomeone() && !c.loose && slices.ContainsFunc(s.l.columns[:c.index], func(other *column) bool { return other.party == p && other.part == c.part })) {
		s.count[kind]++
		p = party{kind, s.count[kind]}
	}
	if s.known[key], c.party = p, p; p.number > maxParties {
		c.target = target{}
	}
}

// followNames gives a plain "Phone" or "Email" to the guardian, child or emergency contact whose
// name stands before it, unless they have their own. Then the first child becomes the person of
// a row that is about children.
func (l *layout) followNames() {
	var owner party
	claimed := map[*column]party{}
	for _, c := range l.columns {
		plain := c.party == party{} && c.header.whose() == ""
		kinds := []Part{c.part}
		if c.part.isPhone() {
			kinds = phoneParts
		}
		switch {
		case c.part == LastName && plain && owner.kind != "" && !l.has(owner, LastName) && (l.has(owner, FirstName) && (owner.kind == child || len(l.find(party{}, LastName)) > 1)):
			claimed[c] = owner
		case c.part.isName():
			owner = c.party
		case c.part.isAddress() && owner.kind == emergency:
			owner = party{}
		case plain && owner.kind == child && c.part.among(Birthdate, Group) && !l.has(owner, c.part):
			claimed[c] = owner
		case plain && (owner.kind == guardian || owner.kind == emergency && c.part != Email) && (c.part.among(Email, Contact, Relation) || c.part.isPhone()) && !l.has(owner, kinds...) && !l.own:
			claimed[c] = owner
		}
	}
	for c, p := range claimed {
		c.party = p
	}
	if l.young {
		l.promote(party{child, 1})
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
			at, l.parties = len(l.parties), append(l.parties, partyColumns{party: c.party})
		}
		l.parties[at].columns = append(l.parties[at].columns, c)
	}
	for _, c := range l.columns {
		if c.kind == guardian && !l.has(c.party, Name, FirstName, LastName) && len(c.samples) > 0 {
			c.note = "No column names this guardian, so this only helps to suggest one. Map it to a custom field to keep it."
		}
	}
}
