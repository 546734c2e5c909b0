package access

import "slices"

// Through is the standing without the roles whose terms end before a day, which may be Forever.
// Whoever gives something to themselves must already hold it for as long as they would keep it.
func (s Standing) Through(day string) Standing {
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

// HoldsEverything reports whether the actor is an admin, here or from above, who may act as one today.
func (s Standing) HoldsEverything() bool {
	return (s.Actor.PlatformAdmin || s.isAdmin()) && s.Cleared() && !s.LacksSecondFactor()
}

// guardianship is what being a child's guardian opens: their record, their documents and their money.
var guardianship = []Permission{MovePeople, ReviewDocuments, ManageMoney}

// HoldsGuardianship reports whether the actor's roles, with no last day, already open all that a guardian sees.
// Only such a leader gains nothing by becoming one.
func (s Standing) HoldsGuardianship() bool {
	lasting := s.Through(Forever)
	return !slices.ContainsFunc(guardianship, func(p Permission) bool { return !lasting.Can(p) })
}
