package money

import (
	"muster/internal/core/access"
	"muster/internal/core/module"
	"muster/internal/core/notify"
	"muster/internal/core/roster"
	"muster/internal/infra/db"
)

// ManageMoney lets a role see everyone's money, and record charges, payments and refunds.
var ManageMoney = access.Declare(access.Definition{
	Key:             "money.manage",
	Wording:         "see everyone's money, and record charges, payments and refunds",
	Order:           150,
	Implies:         []access.Permission{access.ViewPeople},
	AboutChildren:   true,
	OpenToGuardians: true,
})

// Topic covers every notice to a family about money.
var Topic = notify.Declare(notify.TopicDefinition{
	Key:   "payments",
	Label: "Charges, receipts and payments that are due",
	Order: 50,
})

func init() {
	db.Declare(
		db.Table{
			Name:    "ledger_entries",
			Fence:   db.Tenant,
			Exports: db.OrgExport | db.PersonExport,
			Plain: []string{
				"org_id", "id", "kind", "amount", "method", "parent_id", "trip_id", "schedule", "created_at",
				"author_id", "reporter_id",
			},
			People: []db.PersonColumn{
				// A merge moves an entry to the same person's other ID. Its amount never changes.
				{Name: "person_id", KeptOnErasure: true},
			},
			PersonalText:    []string{"description"},
			ErasedByPrivacy: true,
			Bylines:         []db.Byline{{Name: "author_name", ID: "author_id"}},
		},
		db.Table{
			Name:    "money_decisions",
			Fence:   db.Tenant,
			Exports: db.OrgExport | db.PersonExport,
			Plain: []string{
				"org_id", "id", "charge_id", "amount", "method", "created_at", "author_id", "duplicate",
			},
			People: []db.PersonColumn{
				{Name: "person_id", KeptOnErasure: true},
			},
			PersonalText:    []string{"description"},
			ErasedByPrivacy: true,
			Bylines:         []db.Byline{{Name: "author_name", ID: "author_id"}},
		},
		db.Table{
			Name:    "payment_settings",
			Fence:   db.Tenant,
			Exports: db.OrgExport,
			Plain:   []string{"org_id", "content"},
		},
	)
}

// Module says what this feature does beyond its own pages.
func (s *Service) Module() module.Module {
	return module.Module{
		Roster: roster.Hooks{BeforeMerge: s.askAboutDuplicateDues},
		Hourly: []module.Step{
			{Name: "duplicate charges", Run: s.Sweep},
		},
		FamilyTasks: s.familyTasks,
		LeaderTasks: s.leaderTasks,
	}
}
