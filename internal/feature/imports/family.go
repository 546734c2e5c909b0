package imports

import (
	"context"
	"slices"

	"github.com/google/uuid"

	"muster/internal/core/roster"
	"muster/internal/feature/imports/intake"
	"muster/internal/infra/db"
	"muster/internal/infra/fault"
	"muster/internal/infra/msg"
)

// The roster has the last word on ages and guardians when the import is written. A plan asks it beforehand, so that
// one row that it would refuse is flagged, and does not stop the whole file.

// keepGuardedAges leaves as it is each age that this leader could not change by hand.
func (p *plan) keepGuardedAges(ctx context.Context, tx *db.Tx) error {
	for s := range p.distinct() {
		if s.was == nil {
			continue
		}
		refusal := roster.CheckAge(ctx, tx, p.leader, s.was, *s.entry)
		if fault.Is(refusal, fault.Internal) {
			return refusal
		}
		if refusal != nil {
			s.entry.Birthdate, s.entry.Child = s.was.Birthdate, s.was.Child
			s.complain("{cause} Their age was left as it is.", fault.Cause(refusal))
		}
	}
	return nil
}

func (p *plan) findContested(ctx context.Context, tx *db.Tx) error {
	children, err := roster.ChildrenWithRemovals(ctx, tx, p.leader.Org.ID)
	if err != nil {
		return err
	}
	p.contested = make(map[uuid.UUID]bool, len(children))
	for _, child := range children {
		p.contested[child] = true
	}
	return nil
}

func (s *step) isGuardianOf(child *step) bool {
	return slices.Contains(child.links.Guardians, s.id) ||
		(child.was != nil && slices.Contains(child.was.Guardians, s.id))
}

func (p *plan) isChild(person *intake.Person) bool {
	e := p.steps[person.Index].entry
	return e != nil && e.IsChild(p.today)
}

// obstacle says why the file cannot make an adult a child's guardian. It is empty if the file can.
func (p *plan) obstacle(child, adult *intake.Person) msg.Message {
	isLeader := p.steps[adult.Index].id == p.leader.PersonID
	name := msg.Text("adult", adult.Name())
	switch {
	case !p.isChild(child):
		return msg.New("They are an adult, so {adult} was not made their guardian.", name)
	case p.isChild(adult):
		return msg.New("{adult} is a child, so was not made their guardian.", name)
	case p.contested[p.steps[child.Index].id]:
		// The file may know the removed guardian by another name, so it links nobody to this child.
		return msg.New("A leader once removed a guardian of theirs, so {adult} was not made their guardian. "+
			"If that is right, link them on the child’s page.", name)
	case isLeader && !p.leader.SeesWhatGuardiansSee():
		return msg.New("You cannot make yourself a child’s guardian, so you were not made theirs. " +
			"Ask another leader to link you.")
	}
	return msg.Message{}
}

func (p *plan) linkGuardians() {
	for _, person := range p.file.People {
		for _, named := range person.Guardians {
			p.linkNamed(person, named)
		}
	}
	for _, kin := range p.file.Kin(p.isChild) {
		child, adult := p.steps[kin.Child.Index], p.steps[kin.Adult.Index]
		if adult.entry != nil && !adult.isGuardianOf(child) && p.obstacle(kin.Child, kin.Adult).IsZero() {
			p.suggest(kin)
		}
	}
}

// linkNamed deals with a guardian whom the file names for a child.
func (p *plan) linkNamed(person, named *intake.Person) {
	child, adult := p.steps[person.Index], p.steps[named.Index]
	if child.entry == nil || adult.entry == nil || adult.isGuardianOf(child) {
		return
	}
	if obstacle := p.obstacle(person, named); !obstacle.IsZero() {
		child.problems = append(child.problems, obstacle)
		return
	}
	// The link would at once show the child to whoever signs in under that name.
	if adult.was != nil && adult.was.HasAccount && !adult.sure {
		p.suggest(intake.Kin{
			Child:   person,
			Adult:   named,
			Because: "named in the file; has a sign-in, but only the name agrees",
		})
		return
	}
	child.links.Guardians = append(child.links.Guardians, adult.id)
}
