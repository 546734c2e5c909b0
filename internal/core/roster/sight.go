package roster

import (
	"context"
	"slices"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/roster/rosterdb"
	"muster/internal/infra/db"
)

// Sight is the part of a roster that an actor may see, beyond their own family.
// It decides both who is in a list and who may be opened.
type Sight struct {
	Everyone bool
	// Stewarded are the people in the actor's groups. Leaders are those whom an organization above may see.
	Stewarded, Leaders []uuid.UUID
	// AdultsOnly narrows all of that, for someone without their clearances.
	AdultsOnly bool
}

// SightOf works out which part of the roster the actor may see.
func SightOf(ctx context.Context, tx *db.Tx, st access.Standing) (s Sight, err error) {
	s.Everyone, s.AdultsOnly = st.Can(access.ViewPeople), !st.Cleared()
	if s.Everyone {
		return s, nil
	}
	s.Stewarded, err = Stewarded(ctx, tx, st)
	if err != nil || !st.Can(access.SeeLeaders) {
		return s, err
	}
	leaders, err := WithRole(ctx, tx, st.Org, access.Role.Leads)
	if err != nil {
		return Sight{}, err
	}
	for _, leader := range leaders {
		if !leader.Child {
			s.Leaders = append(s.Leaders, leader.ID)
		}
	}
	return s, nil
}

// Stewarded lists the people of the groups that the actor stewards.
func Stewarded(ctx context.Context, tx *db.Tx, st access.Standing) ([]uuid.UUID, error) {
	if !st.Can(access.StewardGroups) {
		return nil, nil
	}
	return rosterdb.New(tx).Stewarded(ctx, rosterdb.StewardedParams{OrgID: st.Org.ID, StewardID: st.PersonID})
}

// Full reports whether the actor sees a person's whole record.
func (s Sight) Full(id uuid.UUID) bool { return s.Everyone || slices.Contains(s.Stewarded, id) }

// opens is Full for someone who may be a child. It is false for every child if the actor lacks a clearance.
func (s Sight) opens(id uuid.UUID, child bool) bool { return s.Full(id) && (!child || !s.AdultsOnly) }

// Includes reports whether the actor sees a person at all, if they are an adult.
func (s Sight) Includes(id uuid.UUID) bool { return s.Full(id) || slices.Contains(s.Leaders, id) }

// trim removes from a listed person the names of people who are out of sight. A
// steward still sees who their children's guardians are.
func (s Sight) trim(p *Person) {
	p.Children = slices.DeleteFunc(p.Children, func(child Named) bool { return s.AdultsOnly || !s.Full(child.ID) })
	if !s.Full(p.ID) {
		p.Guardians = []Named{}
		p.Birthdate = nil
	}
}
