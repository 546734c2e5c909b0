package trip

import (
	"muster/internal/core/access"
	"muster/internal/core/module"
	"muster/internal/core/roster"
	"muster/internal/infra/db"
)

// SeeTrips is implied by ManageTrips and ReviewDocuments, and is never stored.
var SeeTrips = access.Declare(access.Definition{
	Key:           "trips.view",
	Wording:       "see who is going on trips",
	AboutChildren: true,
})

// ManageTrips lets a role plan trips, and see who is going and what they still owe.
var ManageTrips = access.Declare(access.Definition{
	Key:           "trips.manage",
	Wording:       "plan trips, and see who is going and what they still owe",
	Order:         130,
	Implies:       []access.Permission{access.ViewPeople, SeeTrips},
	AboutChildren: true,
})

// ReviewDocuments lets a role open, accept and return people's documents.
var ReviewDocuments = access.Declare(access.Definition{
	Key:             "documents.review",
	Wording:         "open, accept and return people's documents",
	Order:           140,
	Implies:         []access.Permission{access.ViewPeople, SeeTrips},
	AboutChildren:   true,
	OpenToGuardians: true,
})

func init() {
	db.Declare(
		db.Table{
			Name:    "trips",
			Fence:   db.Tenant,
			Exports: db.OrgExport,
			Plain: []string{
				"org_id", "id", "name", "place", "description", "starts_on", "ends_on", "cost", "capacity",
				"listed", "updated_at",
			},
		},
		db.Table{
			Name:    "enrolments",
			Fence:   db.Tenant,
			Exports: db.OrgExport | db.PersonExport,
			Plain:   []string{"org_id", "trip_id", "line", "told", "created_at"},
			People: []db.PersonColumn{
				{Name: "person_id", UniqueWith: []string{"trip_id"}, KeepLeast: "line"},
			},
		},
		db.Table{
			Name:    "requirements",
			Fence:   db.Tenant,
			Exports: db.OrgExport,
			Plain:   []string{"org_id", "id", "trip_id", "name", "kind", "wording", "due_on", "children_only"},
		},
		db.Table{
			Name:    "documents",
			Fence:   db.Tenant,
			Exports: db.OrgExport | db.PersonExport,
			Plain: []string{
				"org_id", "id", "requirement_id", "state", "file_type", "signed_text", "valid_until", "author_id",
				"created_at",
			},
			People: []db.PersonColumn{
				{Name: "person_id"},
			},
			PersonalText: []string{"reason"},
			Bylines:      []db.Byline{{Name: "author_name", ID: "author_id"}, {Name: "signed_name", ID: "author_id"}},
			Files:        []db.FileColumn{{Name: "file_key"}},
		},
	)
}

// Module says what this feature does beyond its own pages.
func (s *Service) Module() module.Module {
	return module.Module{
		Roster: roster.Hooks{BeforeMerge: s.beforeMerge, AfterMerge: s.afterMerge},
		Hourly: []module.Step{
			{Name: "waiting lists", Run: s.Sweep},
		},
		FamilyTasks: s.familyTasks,
		LeaderTasks: s.leaderTasks,
	}
}
