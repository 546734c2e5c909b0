package access

import (
	"slices"

	"muster/internal/infra/fault"
	"muster/internal/infra/msg"
)

// LastingThrough returns the standing with only the roles that last through a day, which may be Forever. Whoever gives
// something to themselves must already hold it for as long as they would keep it.
func (s Standing) LastingThrough(day string) Standing {
	s.Roles = rolesThrough(s.Roles, day)
	s.Above = slices.Clone(s.Above)
	for i := range s.Above {
		s.Above[i].Roles = rolesThrough(s.Above[i].Roles, day)
	}
	return s
}

func rolesThrough(roles []Role, day string) []Role {
	return slices.DeleteFunc(slices.Clone(roles), func(r Role) bool { return r.heldThrough < day })
}

// CheckOwnTerm refuses a term that the actor would give themselves, unless they hold all of it for as long already.
func (s Standing) CheckOwnTerm(t Term, today string) error {
	switch {
	case t.lastDay() < today:
		return nil
	case !s.LastingThrough(t.lastDay()).Covers(t.Role):
		return fault.New(fault.Forbidden,
			"You cannot give yourself the {role} role for longer than your own term. Ask an admin.",
			msg.Text("role", t.Role.Name))
	case !t.Role.Leads():
		return nil
	case t.StartsOn > today:
		// It would start by itself, even if they had lost their authority by then.
		return fault.New(fault.Forbidden,
			"You cannot give yourself the {role} role from a day in the future. Ask another leader.",
			msg.Text("role", t.Role.Name))
	}
	return s.RequireCleared()
}

// HoldsEverything reports whether the actor is an admin, here or from above, who may act as one today.
func (s Standing) HoldsEverything() bool {
	return (s.Actor.PlatformAdmin || s.isAdmin()) && s.Cleared() && !s.LacksSecondFactor()
}

// SeesWhatGuardiansSee reports whether the actor's roles with no last day show all that a guardian sees. Only such a
// leader gains nothing by becoming a guardian.
func (s Standing) SeesWhatGuardiansSee() bool {
	lasting := s.LastingThrough(Forever)
	for p, definition := range definitions {
		if definition.OpenToGuardians && !lasting.Can(p) {
			return false
		}
	}
	return true
}

// Leads reports whether the actor has any authority over this organization's people, here or from above.
func (s Standing) Leads() bool {
	return slices.ContainsFunc(s.Roles, Role.Leads) || s.fromAbove(Belong)
}
