package imports

import (
	"context"
	"slices"
	"strings"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/group"
	"muster/internal/core/roster"
	"muster/internal/feature/imports/intake"
	"muster/internal/infra/db"
	"muster/internal/infra/fault"
	"muster/internal/infra/input"
	"muster/internal/infra/msg"
)

// step is what an import does to one record.
type step struct {
	id uuid.UUID
	// was is nil for someone new; entry is nil for someone who is left out.
	was   *roster.Stored
	entry *roster.Entry
	links roster.Links
	sure  bool
	// problems are those that only the roster shows.
	problems []string
}

// plan is what importing a file would do to the roster as it is now.
type plan struct {
	file    *intake.File
	options Options
	leader  access.Standing
	today   string
	// steps go with the file's people. Two share one if their records were merged.
	steps []*step
	// suggestions are the first of all that are suggested.
	suggestions []Suggestion
	suggested   int
	groups      map[string]uuid.UUID
	newGroups   []group.Group
	// fields holds each custom field by its ID, and each new one by its name.
	fields    map[string]roster.Field
	newFields []uuid.UUID
	// contested holds the children who have had a guardian removed.
	contested map[uuid.UUID]bool
}

// newPlan also adds the groups and custom fields, if there is a writer.
func newPlan(
	ctx context.Context, tx *db.Tx, st access.Standing, file *intake.File, options Options, by *writer,
) (*plan, error) {
	place := st.Org
	p := &plan{
		leader:  st,
		file:    file,
		options: options,
		today:   place.Today(tx.Now()),
		steps:   make([]*step, len(file.People)),
	}
	if err := p.findFields(ctx, tx, place, by); err != nil {
		return nil, err
	}
	names := map[string]string{}
	for _, person := range file.People {
		for _, name := range person.Groups {
			if key := input.Fold(name); names[key] == "" {
				names[key] = name
			}
		}
	}
	var err error
	p.groups, p.newGroups, err = group.Ensure(ctx, tx, place, names, by != nil)
	if err != nil {
		return nil, err
	}
	all, err := roster.LoadAll(ctx, tx, place.ID)
	if err != nil {
		return nil, err
	}
	shared := map[*roster.Stored]*step{}
	for i, found := range newMatcher(all, p.today).matchAll(file.People) {
		p.steps[i] = shared[found.record]
		if p.steps[i] == nil {
			p.steps[i] = p.newStep(file.People[i], found)
			if found.record != nil && len(found.record.Aliases) > 0 {
				shared[found.record] = p.steps[i]
			}
		}
		p.fill(p.steps[i], file.People[i], found)
	}
	if err := p.keepGuardedAges(ctx, tx); err != nil {
		return nil, err
	}
	if err := p.findContested(ctx, tx); err != nil {
		return nil, err
	}
	p.linkGuardians()
	return p, nil
}

func (p *plan) findFields(ctx context.Context, tx *db.Tx, place access.Place, by *writer) error {
	fields, err := roster.Fields(ctx, tx, place.ID)
	p.fields = map[string]roster.Field{}
	for _, f := range fields {
		p.fields[f.ID.String()] = f
	}
	for i := 0; err == nil && i < len(p.file.NewFields); i++ {
		f := roster.Field{ID: db.NewID(), Name: p.file.NewFields[i]}
		// It may have been added since the file was read.
		switch at := slices.IndexFunc(
			fields,
			func(other roster.Field) bool { return input.Fold(other.Name) == input.Fold(f.Name) },
		); {
		case at >= 0:
			p.fields[f.Name] = fields[at]
			continue
		case len(fields)+len(p.newFields) >= roster.MaxFields:
			err = fault.OnField(
				fault.Invalid,
				"map",
				"An organization can have {limit} custom fields. Leave some columns out.",
				msg.Number("limit", roster.MaxFields),
			)
		case by != nil:
			f, err = roster.SaveField(ctx, tx, place.ID, by.Party, roster.Field{Name: f.Name})
		}
		p.fields[p.file.NewFields[i]] = f
		p.newFields = append(p.newFields, f.ID)
	}
	return err
}

func (p *plan) newStep(person *intake.Person, found match) *step {
	s := &step{was: found.record, sure: found.sure}
	switch {
	case found.unclear:
		s.problems = []string{
			"Several people on the roster have this name, and nothing says which this is, so nothing was changed. " +
				"Add an email, phone or birth date.",
		}
	case s.was == nil:
		s.id, s.entry = db.NewID(), &person.Entry
		if found.namesake {
			s.problems = []string{
				"Someone of this name is on the roster with other details, so this is taken to be a second person. " +
					"If not, merge them afterward.",
			}
		}
	case s.was.Ended && s.was.HasAccount:
		s.problems = []string{
			"Their membership has ended, so they were left off. They have a sign-in: invite them to bring them back.",
		}
	case s.was.Ended && !p.options.Rejoin:
		s.problems = []string{
			"Their membership has ended, so they were left off. " +
				"Choose to bring back former members if they have returned.",
		}
	default:
		s.id = s.was.ID
		s.entry = &s.was.Entry
	}
	return s
}

// fill adds what the file says of someone to their step. A blank erases nothing.
func (p *plan) fill(s *step, person *intake.Person, found match) {
	if s.entry == nil {
		return
	}
	var had roster.Links
	if s.was != nil {
		had = s.was.Links
		if e := p.update(s, person, found); e != *s.entry {
			s.entry = &e
		}
	}
	for _, name := range person.Groups {
		if id := p.groups[input.Fold(name)]; id == uuid.Nil {
			s.problems = append(
				s.problems,
				"They were not put in “"+name+"”: that group is archived, or over the limit of 1,000 groups.",
			)
		} else if !slices.Contains(had.Groups, id) && !slices.Contains(s.links.Groups, id) {
			s.links.Groups = append(s.links.Groups, id)
		}
	}
	for _, v := range person.Values {
		id := p.fields[v.Field].ID
		old := had.Value(
			id,
		)
		if id != uuid.Nil && old != v.Text && s.links.Value(id) == "" &&
			(old == "" || !found.merged) {
			s.links.Values = append(s.links.Values, roster.Value{Field: id, Text: v.Text})
		}
	}
	if person.Alias != "" && !slices.Contains(had.Aliases, person.Alias) &&
		(!person.Exact || !strings.HasSuffix(person.Alias, s.id.String())) {
		s.links.Aliases = append(s.links.Aliases, person.Alias)
	}
}

// update lays the file's details over a record's. Those of someone who keeps their own profile,
// and those that a leader chose in a merge, are only filled where they are blank.
func (p *plan) update(s *step, person *intake.Person, found match) roster.Entry {
	e := *s.entry
	given := person.Entry
	guarded := s.was.HasAccount || found.merged
	if guarded || person.Key == intake.KeyOf(e) {
		given.FirstName, given.LastName = "", ""
	}
	if person.Spare && e.Phone != "" && e.Phone != e.HomePhone {
		given.Phone = ""
	}
	if given.Address != e.Address && strings.Contains(input.Fold(e.Address), input.Fold(given.Address)) {
		given.Address = ""
	}
	if (guarded && e.EmergencyName != "") || given.EmergencyName == "" {
		given.EmergencyName, given.EmergencyRelation, given.EmergencyPhone = "", "", ""
	} else if given.EmergencyName != e.EmergencyName {
		e.EmergencyRelation = ""
	}
	for _, part := range roster.Parts {
		if mine, theirs := part.In(&e), *part.In(&given); theirs != "" && (*mine == "" || !guarded) {
			*mine = theirs
		}
	}
	e.Volunteer = e.Volunteer || given.Volunteer
	e.Child = e.Child || (given.Child && e.Birthdate == "")
	switch {
	case e.IsChild(p.today) == s.was.IsChild(p.today):
	case s.was.HasAccount, s.was.HasChildren:
		e.Birthdate, e.Child = s.was.Birthdate, s.was.Child
		s.problems = append(
			s.problems,
			"The file would turn them from adult to child or back, and they have a sign-in or children. "+
				"Their age was left as it is.",
		)
	case e.IsChild(p.today) && s.was.Email+s.was.Phone != "":
		s.problems = append(
			s.problems,
			"They were listed as an adult, and become a child. "+
				"If that record is a parent’s, give it a birth date and import again.",
		)
	}
	return e
}
