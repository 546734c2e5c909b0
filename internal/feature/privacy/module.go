package privacy

import (
	"muster/internal/core/module"
	"muster/internal/core/roster"
	"muster/internal/infra/db"
)

func init() {
	db.Declare(
		db.Table{
			Name:    "erasure_answers",
			Fence:   db.Tenant,
			Exports: db.OrgExport | db.PersonExport,
			Plain:   []string{"org_id", "answer", "created_at"},
			People: []db.PersonColumn{
				{Name: "child_id", UniqueWith: []string{"guardian_id"}},
				{Name: "guardian_id", UniqueWith: []string{"child_id"}},
			},
		},
		db.Table{
			Name:            "frozen_names",
			Fence:           db.Tenant,
			Plain:           []string{"org_id", "owner_id"},
			PersonalText:    []string{"name"},
			ErasedByPrivacy: true,
		},
	)
}

// Module says what this feature does beyond its own pages.
func (s *Service) Module() module.Module {
	return module.Module{
		Roster: roster.Hooks{BeforeMerge: beforeMerge},
		Hourly: []module.Step{
			{Name: "requests for organizations", Run: module.SiteWide(s.db, sweepOrgRequests)},
			{Name: "erasures of shared children", Run: s.SweepErasures},
			{Name: "retention", Run: s.Sweep},
		},
		FamilyTasks: s.familyTasks,
		LeaderTasks: s.leaderTasks,
	}
}
