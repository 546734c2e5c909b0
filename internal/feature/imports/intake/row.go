package intake

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"muster/internal/core/roster"
	"muster/internal/infra/fault"
	"muster/internal/infra/input"
	"muster/internal/infra/msg"
)

// rowReader reads the parties of one row.
type rowReader struct {
	Settings
	layout *layout
	cells  []string
	// from1904 is set if serial dates count from that year.
	from1904 bool
	// problems need the leader's attention; remarks only say what was done.
	problems, remarks []string
}

func (r *rowReader) cell(c *column) string {
	if c == nil || c.index >= len(r.cells) {
		return ""
	}
	return r.cells[c.index]
}

// first returns the first cell of a part that is not blank.
func (r *rowReader) first(columns []*column, part Part) (string, *column) {
	for _, c := range columns {
		cell := r.cell(
			c,
		)
		if c.part == part && cell != "" &&
			(r.layout.own || part.among(FirstName, LastName, IsChild, Volunteer, State, Country) || !meansBlank(cell)) {
			return cell, c
		}
	}
	return "", nil
}

func (r *rowReader) text(columns []*column, part Part) string {
	cell, _ := r.first(columns, part)
	return cell
}

func quote(cell string) string {
	runes := []rune(strings.Join(strings.Fields(input.Printable(cell[:min(len(cell), 400)])), " "))
	if len(runes) > 60 {
		runes = append(runes[:60], '…')
	}
	return "“" + string(runes) + "”"
}

func (r *rowReader) complain(c *column, cell, why string) {
	r.problems = append(r.problems, fmt.Sprintf("%s: %s %s.", c.title(), quote(cell), why))
}

// clean makes a cell safe to store. What is too long is cut, and said to be.
func (r *rowReader) clean(what, text string, limit int, lines bool) string {
	if text == "" {
		return ""
	}
	text = input.Printable(text)
	if !lines {
		text = strings.Join(strings.Fields(text), " ")
	}
	if len(text) > limit {
		if runes := []rune(text); len(runes) > limit {
			r.problems = append(
				r.problems,
				fmt.Sprintf("%s is over the limit of %d characters, so it was cut short.", what, limit),
			)
			text = string(runes[:limit])
		}
	}
	var check input.Check
	text = check.LabeledText("text", msg.Just(msg.Text("what", what)), text, limit)
	if check.Err() != nil {
		r.problems = append(r.problems, fault.From(check.Err()).Message)
	}
	return text
}

// people reads one party. With no name it gives nobody, but still the contacts.
func (r *rowReader) people(p partyColumns) (people []*Person, contacts *Person) {
	names, email, phones := r.names(p)
	one := &Person{listed: p.kind != guardian}
	r.readEmails(one, p.columns, email)
	r.readPhones(one, p.columns, phones)
	r.readAge(one, p.columns)
	for _, c := range p.columns {
		if c.part == Group {
			one.Groups = union(one.Groups, r.groups(r.cell(c)))
		}
	}
	for i, n := range names {
		someone := one
		if i > 0 {
			// The row's details are those of the first who is named, but for a second address.
			someone = &Person{listed: one.listed, Groups: slices.Clone(one.Groups)}
			if emails := emailInText.FindAllString(email+";"+r.text(p.columns, Email), -1); len(emails) == len(names) {
				someone.Email = readEmail(emails[i])
			}
		}
		someone.FirstName = n.first
		someone.LastName = n.last
		someone.middle = initialOf(cmp.Or(n.middle, r.text(p.columns, MiddleName)))
		if years, err := strconv.Atoi(n.age); err == nil && someone.Birthdate == "" {
			someone.age = n.age
			someone.stage = stageIf(years < 18)
		}
		people = append(people, someone)
	}
	return people, one
}

func initialOf(middle string) string {
	for _, letter := range input.Fold(middle) {
		return string(letter)
	}
	return ""
}

func (r *rowReader) readEmails(p *Person, columns []*column, beside string) {
	p.Email = readEmail(beside)
	for _, c := range columns {
		cell := r.cell(c)
		if cell == "" || !c.part.among(Email, Contact) || meansBlank(cell) ||
			(c.part == Contact && !strings.Contains(cell, "@")) {
			continue
		}
		email := readEmail(cell)
		p.Email = cmp.Or(p.Email, email)
		if email == "" {
			r.complain(c, cell, "is not an email address, so it was left out")
		}
	}
}

func (r *rowReader) readPhones(p *Person, columns []*column, beside string) {
	best := len(phoneParts)
	take := func(phones []phone, kind Part) {
		for _, found := range phones {
			kind := cmp.Or(found.kind, kind)
			if kind == HomePhone && p.HomePhone == "" {
				p.HomePhone = found.e164
			}
			rank := slices.Index(
				phoneParts,
				kind,
			)
			if rank >= 0 && rank < best &&
				(kind != HomePhone || !r.layout.own) {
				best = rank
				p.Phone = found.e164
				p.Spare = kind.among(HomePhone, WorkPhone, OtherPhone)
			}
		}
	}
	if beside != "" {
		take(readPhones(beside, r.Country), Phone)
	}
	for _, c := range columns {
		cell := r.cell(c)
		if cell == "" || !c.part.among(phoneParts...) || meansBlank(cell) {
			continue
		}
		if c.part == Contact && strings.Contains(cell, "@") {
			_, _, cell = splitContacts(cell)
			if cell == "" {
				continue
			}
		}
		phones := readPhones(cell, r.Country)
		switch take(phones, cmp.Or(phoneKind(r.cell(c.label)), c.part)); {
		case phones == nil && rounded.MatchString(cell):
			r.complain(c, cell, "was rounded by a spreadsheet, so it was left out. Format the column as text")
		case phones == nil:
			r.complain(
				c,
				cell,
				"is not a whole phone number, so it was left out. "+
					"It needs its area code or, if it is from abroad, + and its country code",
			)
		case strings.ContainsAny(cell, "xX#") && extension.MatchString(cell):
			r.remarks = append(r.remarks, c.title()+": the extension was left off.")
		}
	}
}

var schoolGrade = regexp.MustCompile(
	`(?i)^(grade |year )?(-?\d|1[0-2]|k|pk|tk|pre-?k|preschool|kindergarten|freshman|sophomore)(st|nd|rd|th)?( ` +
		`grade)?$`,
)

func (r *rowReader) readAge(p *Person, columns []*column) {
	cell, c := r.first(columns, Birthdate)
	year, yearColumn := r.first(columns, BirthYear)
	day, month := r.text(
		columns,
		BirthDay,
	), r.text(
		columns,
		BirthMonth,
	)
	if c == nil && year != "" && day != "" &&
		month != "" {
		cell = year + " " + month + " " + day
		c = yearColumn
	}
	if c != nil {
		switch d := parseDate(cell).counted(r.from1904); d.shape {
		case noDate:
		case noYear:
			r.remarks = append(
				r.remarks,
				c.title()+": "+quote(cell)+" is not a whole date with its year, so it was left out.",
			)
		default:
			var problem string
			p.Birthdate, problem = d.resolve(c.dates.order, r.Today)
			if problem != "" {
				r.complain(c, cell, problem)
			}
		}
	}
	said := stageOf(r.text(columns, Role))
	p.age = r.text(columns, Age)
	p.dependent = said == young
	years, ageErr := strconv.ParseFloat(p.age, 64)
	switch flag := r.text(columns, IsChild); {
	case p.Birthdate != "":
		p.stage = stageIf(p.IsChild(r.Today))
	case flag != "" && (isYes(flag) || !r.layout.own):
		p.stage = stageIf(isYes(flag))
	case ageErr == nil && years > 0:
		p.stage = stageIf(years < 18)
	case len(year) == 4 && year > "1904" && year != roster.AdultsBornBy(r.Today)[:4]:
		p.stage = stageIf(year > roster.AdultsBornBy(r.Today)[:4])
	case said != unknown:
		p.stage = said
	case schoolGrade.MatchString(r.text(columns, Grade)):
		p.stage = young
	}
}

func stageIf(isChild bool) stage {
	if isChild {
		return young
	}
	return grown
}

var (
	groupBreak = regexp.MustCompile(`:::|[;,|\n]`)
	// Address books put everyone in these, and troop programs write these for no patrol.
	notGroups = []string{"mycontacts", "my contacts", "starred", "unassigned", "no patrol", "coworkers"}
)

func (r *rowReader) groups(cell string) (groups []string) {
	names := strings.Split(cell, "; ")
	if !r.layout.own && strings.ContainsAny(cell, ":;,|\n") {
		names = groupBreak.Split(cell, maxLinks)
	}
	for _, name := range names {
		name = strings.TrimSpace(name)
		key := input.Fold(name)
		builtIn := meansBlank(name) || strings.HasPrefix(name, "* ") || strings.HasPrefix(key, "imported on") ||
			slices.Contains(notGroups, key)
		if key != "" && (r.layout.own || !builtIn) {
			groups = append(groups, r.clean("The group’s name", name, input.MaxName, false))
		}
	}
	return groups
}
