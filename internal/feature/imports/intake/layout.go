package intake

import (
	"slices"
	"strings"

	"muster/internal/core/roster"
	"muster/internal/infra/input"
)

// column is one column of a layout.
type column struct {
	target
	index   int
	heading string
	header  header
	samples samples
	// guessed is set if the cells decided what it is. hasUnknownWords is set if its heading was not fully understood.
	guessed, hasUnknownWords bool
	// guardianByPosition is set if only its position says that it is a guardian's.
	guardianByPosition bool
	// capitalsLead is set if most of its names are written like "DUPONT Marie".
	capitalsLead bool
	note         string
	// label is the column that says what kind of phone or relative each cell is.
	label *column
	dates dateTally
	// field names the custom field that it makes; aliasPrefix starts the aliases that it gives.
	field, aliasPrefix string
}

// layout is the columns of every section that has the same header.
type layout struct {
	columns []*column
	// musterExport is set for Muster's own export, which is read exactly as written.
	musterExport bool
	// aboutChildren is set if the headings call the person of each row a child.
	aboutChildren bool
	// aboutParents is set if the headings call that person a parent, so that other parents are not their guardians.
	aboutParents bool
	// hisAndHers is set if a couple's columns say "His" and "Her", but not which name is whose.
	hisAndHers bool
	// twoSurnames is set if a heading says that whole names have two surnames, as Spanish ones do.
	twoSurnames bool
	// parties holds the mapped columns of each party, in the order of first appearance.
	parties []partyColumns
}

type partyColumns struct {
	party
	columns []*column
}

func (l *layout) sample(s *section) {
	var cells []string
	for i, row := range s.rows {
		cells = row.Cells(cells)
		for len(l.columns) < len(cells) {
			l.columns = append(l.columns, &column{index: len(l.columns)})
		}
		for j, cell := range cells {
			if c := l.columns[j]; cell != "" && len(c.samples) < maxSamples &&
				(i > 5000 || !meansBlank(cell) || len(c.samples) == 0 && isFlag(cell)) {
				c.samples = append(c.samples, cell)
			}
		}
	}
}

// find lists the columns of a party that hold one of parts.
func (l *layout) find(p party, parts ...Part) (found []*column) {
	for _, c := range l.columns {
		if c.party == p && c.part.among(parts...) {
			found = append(found, c)
		}
	}
	return found
}

func (l *layout) has(p party, parts ...Part) bool { return l.find(p, parts...) != nil }

// recognize maps each column by its heading, its cells and its neighbors.
func (l *layout) recognize(s Settings) {
	ownEnd := slices.IndexFunc(l.columns, func(c *column) bool { return c.heading == roster.IDHeader })
	l.musterExport = ownEnd >= 0
	l.readHeaders()
	for i, c := range l.columns {
		c.recognize()
		if i > 0 && l.columns[i-1].part == Street && len(c.header.senses) > 0 && c.header.only("number") {
			c.part = HouseNumber
		}
		field := slices.IndexFunc(s.Fields, func(f roster.Field) bool {
			return input.Fold(f.Name) == input.Fold(c.heading)
		})
		custom := l.musterExport && i > ownEnd && len(c.samples) > 0 && s.MayDefine
		switch {
		case field >= 0 && i > ownEnd && (l.musterExport || !c.part.isName() || c.hasUnknownWords):
			c.target = fieldTarget(s.Fields[field])
		case custom:
			c.target = target{part: NewField}
		case l.musterExport && i == ownEnd:
			c.target = target{part: ID}
		case l.musterExport && (i > ownEnd || c.heading == "Roles"):
			c.target = target{}
		}
	}
	l.assignParties()
	l.pairLabels()
	for _, p := range l.partiesInUse() {
		l.settleNames(p)
	}
	l.followNames()
	l.dropCompetingColumns()
	l.guessTheRest()
	for _, c := range l.columns {
		if c.part == Group && !s.MayGroup {
			c.target = target{}
			c.note = "Your role cannot place people in groups."
		}
	}
}

func (c *column) recognize() {
	p, sure := c.header.part()
	c.hasUnknownWords = c.header.unknown > 0
	flags := len(c.samples) > 0 && !slices.ContainsFunc(c.samples, func(cell string) bool { return !isFlag(cell) })
	switch whose := c.header.whose(); {
	case p == Name && !sure && !c.hasUnknownWords && flags && whose == "child",
		p == Role && flags && c.header.has("child"):
		p = IsChild
	case p == Group && strings.HasSuffix(c.heading, "?") &&
		c.samples.mostly(func(cell string) bool { return isFlag(cell) && digitsIn(cell) == 0 }):
		p = ""
	case flags && (p == Email || p.isPhone() || (p.isName() && (!sure || len(c.samples) > 2))):
		p = ""
	case p == Name && !sure && !c.hasUnknownWords && c.samples.contactPart() != "":
		p = c.samples.contactPart()
	case p == Address && c.samples.mostly(isEmail):
		p = Email
	case p == Email && c.samples.mostly(isStreet):
		p = Address
	case p == HomePhone && !sure && c.samples.mostly(isStreet):
		p = Address
	case p == Phone && !c.header.has("phone", "contact") && len(c.samples) > 0 && !c.samples.mostly(isPlainlyPhone):
		p = "" // "Scout #" may as well be an ID
	case p == FirstName && c.samples.mostly(func(cell string) bool { return strings.Contains(cell, ", ") }):
		p = Name
	case p == BirthDay && c.samples.mostly(isDate):
		p = Birthdate
	case p == Role && !slices.ContainsFunc(c.samples, func(cell string) bool { return stageOf(cell) != unknown }):
		p = ""
	case !sure && (c.hasUnknownWords || len(c.samples) > 0) && !c.samples.bearsOut(p):
		p = ""
	}
	// A second address, or that of a workplace, is not where they live.
	if p.isAddress() &&
		(c.header.has("work", "other") && p != Street2 || c.header.has("work") ||
			c.header.number > 1 && !c.header.numberLast) {
		p = ""
	}
	c.part = p
}

func (l *layout) partiesInUse() (parties []party) {
	for _, c := range l.columns {
		if c.part != "" && !slices.Contains(parties, c.party) {
			parties = append(parties, c.party)
		}
	}
	return parties
}

func (l *layout) pairLabels() {
	for i, c := range l.columns {
		if c.part != Label {
			continue
		}
		fits := func(at int) bool {
			if at < 0 || at >= len(l.columns) || l.columns[at].label != nil ||
				l.columns[at].header.number != c.header.number {
				return false
			}
			p := l.columns[at].part
			return (c.header.has("phone") && p.isPhone()) || (c.header.has("relation") && p == Relation)
		}
		numbered := slices.IndexFunc(l.columns, func(other *column) bool {
			return c.header.number > 0 && fits(other.index)
		})
		switch {
		case numbered >= 0:
			l.columns[numbered].label = c
		case fits(i + 1):
			l.columns[i+1].label = c
		case fits(i - 1):
			l.columns[i-1].label = c
		default:
			c.target = target{}
		}
	}
	for _, c := range l.columns {
		if c.part == Relation && c.label != nil {
			c.target = target{part: Relative}
		}
	}
}

// settleNames decides between the name columns of one party. A heading whose words are all known
// beats one like "Sponsor name" or "Sponsor email".
func (l *layout) settleNames(p party) {
	firm := func(c *column) bool { return !c.hasUnknownWords }
	for _, parts := range [][]Part{{Name, FirstName}, {Name, LastName}, {Email}, phoneParts} {
		if found := l.find(p, parts...); slices.ContainsFunc(found, firm) {
			for _, c := range found {
				if c.hasUnknownWords {
					c.target = target{}
				}
			}
		}
	}
	whole := l.find(p, Name)
	first := l.find(p, FirstName)
	last := l.find(p, LastName)
	// "Family name" is a last name, unless there is one already.
	for _, c := range l.find(p, Household) {
		if last == nil && !c.header.has("id", "number") && c.samples.mostly(isWords) &&
			(first != nil || c.header.has("name") || (whole != nil && !whole[0].samples.mostly(hasSurname))) {
			c.part = LastName
			last = []*column{c}
		} else if p.kind != "" {
			c.party = party{}
		}
	}
	switch nick := l.find(p, Nickname); {
	case len(whole) == 1 && first != nil && last == nil && !whole[0].repeats(first[0]):
		whole[0].part = LastName // "Vorname" and "Name"
	case len(whole) == 1 && first == nil && last != nil && !whole[0].repeats(last[0]):
		whole[0].part = FirstName
	case whole == nil && first == nil && nick != nil:
		nick[0].part = FirstName
	}
	for _, c := range l.find(p, Nickname) {
		c.target = target{}
	}
}

func hasSpace(cell string) bool { return strings.Contains(cell, " ") }

// repeats reports whether a column of whole names holds those of another column.
func (c *column) repeats(part *column) bool {
	return c.header.has("full") || part.samples.mostly(func(name string) bool {
		return slices.ContainsFunc(c.samples, func(whole string) bool {
			return len(whole) > len(name) && strings.Contains(whole, name)
		})
	})
}

// guessTheRest looks at the cells for what no heading gave.
func (l *layout) guessTheRest() {
	for _, c := range l.columns {
		if c.part != "" || c.note != "" || l.musterExport || c.header.has("block", "id") ||
			c.header.has(whoseSenses...) {
			continue
		}
		if p := c.samples.contactPart(); p != "" && !l.has(party{}, Contact) &&
			!l.has(party{}, map[bool][]Part{true: {Email}, false: phoneParts}[p == Email]...) {
			c.part, c.guessed = p, true
		}
	}
	if slices.ContainsFunc(l.columns, func(c *column) bool {
		return c.part.isName() && c.kind != emergency && c.kind != guardian
	}) {
		return
	}
	guessNames(
		slices.DeleteFunc(slices.Clone(l.columns), func(c *column) bool {
			return c.part == "" && c.header.has("block")
		}),
		false,
	)
}
