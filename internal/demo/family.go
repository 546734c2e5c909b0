package demo

import (
	"muster/internal/feature/privacy"
)

// separatedParent shares a child with someone who has asked to delete that child's record.
const separatedParent = "Noor Rahman"

// guardianDisputes gives the troop a guardian who was removed, and an erasure that waits for the other guardian.
func (s seeder) guardianDisputes(troop sampleOrg) {
	s.daysAgo(6)
	ellie := s.add(troop, "Ellie Marsh", 11)
	s.admitParent(troop, "Joy Marsh", []string{"Parent"}, ellie)
	removed := s.admitParent(troop, "Rick Marsh", []string{"Parent"}, ellie)
	check(s.Roster.RemoveGuardian(s.ctx, s.as(troopLeader), troop.Slug, ellie, removed))

	s.daysAgo(3)
	const child, father = "Lina Rahman", "Omar Rahman"
	lina := s.add(troop, child, 12)
	s.admitParent(troop, separatedParent, []string{"Parent"}, lina)
	s.admitParent(troop, father, []string{"Parent"}, lina)
	must(s.Privacy.EraseChild(s.ctx, s.as(father), troop.Slug, lina, privacy.Erasure{Name: child}))
}
