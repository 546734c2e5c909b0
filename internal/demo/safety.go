package demo

import (
	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/feature/safety"
	"muster/internal/feature/trip"
)

// lapsedLeader is a leader whose background check has run out.
const lapsedLeader = "Dana Whitlock"

func (s seeder) requireClearance(in sampleOrg, name string, roles ...string) uuid.UUID {
	rule := access.ClearanceRule{Name: name, Roles: roles, RequiredFrom: inDays(60), Below: true}
	return must(s.Safety.SaveType(s.ctx, s.as(in.admin), in.Slug, uuid.Nil, rule)).ID
}

func (s seeder) recordClearance(by string, in sampleOrg, person, clearance uuid.UUID, daysLeft int) {
	record := safety.ClearanceDates{TypeID: clearance, CompletedOn: inDays(daysLeft - 730), ExpiresOn: inDays(daysLeft)}
	check(s.Safety.Record(s.ctx, s.as(by), in.Slug, person, record))
}

// safety adds clearances in each state, a signed consent, some looks at children's records, and a trip that is about to
// leave.
func (s seeder) safety(troop, diocese, church sampleOrg) {
	training := s.requireClearance(diocese, "Safe environment training", access.AllLeaders, "volunteer")
	s.recordClearance(operator, church, s.personIn(church, churchAdmin), training, 400)
	s.recordClearance(churchAdmin, church, s.personIn(church, steward), training, 20)

	background := s.requireClearance(troop, "Background check", access.AllLeaders)
	leader := s.as(troopLeader)
	mother := s.as(parent)
	s.recordClearance(operator, troop, s.personIn(troop, troopLeader), background, 500)
	s.recordClearance(troopLeader, troop, s.personIn(troop, parent), background, 300)
	lapsed := s.admitParent(troop, lapsedLeader, []string{"Parent", "Co-leader"}, s.add(troop, "Wren Whitlock", 10))
	s.recordClearance(troopLeader, troop, lapsed, background, -3)

	hike := must(
		s.Trips.Save(s.ctx, leader, troop.Slug, uuid.Nil, trip.Draft{
			Name:  "Winter hike",
			Place: "Sample Woods, IL",
			Span:  access.Span{StartsOn: inDays(2), EndsOn: inDays(2)},
		}),
	)
	must(s.Trips.Enroll(s.ctx, leader, troop.Slug, hike.ID, s.personIn(troop, troopLeader)))
	for _, p := range must(s.Roster.Household(s.ctx, mother, troop.Slug)) {
		must(s.Trips.Enroll(s.ctx, mother, troop.Slug, hike.ID, p.ID))
		must(s.Roster.Get(s.ctx, leader, troop.Slug, p.ID))
		if p.Name == studentName {
			check(
				s.Safety.RecordForm(s.ctx, leader, troop.Slug, p.ID, safety.SignedForm{
					GuardianID: s.personIn(troop, parent),
					SignedOn:   inDays(-20),
				}),
			)
		}
	}
}
