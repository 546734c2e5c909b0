package safety

import (
	"muster/internal/core/access"
	"muster/internal/core/module"
	"muster/internal/core/roster"
	"muster/internal/infra/db"
)

// ManageClearances lets a role decide who needs a clearance, and record other people's.
var ManageClearances = access.Declare(access.Definition{
	Key:     "clearances.manage",
	Wording: "decide who needs a clearance, and record other people's",
	Order:   190,
	Implies: []access.Permission{access.ViewPeople, access.RecordClearances},
})

func init() {
	db.Declare(
		db.Table{
			Name:    "consents",
			Fence:   db.Tenant,
			Exports: db.OrgExport | db.PersonExport,
			Plain: []string{
				"org_id", "id", "kind", "wording", "method", "signed_on", "followed_up", "created_at", "given_at",
				"revoked_at", "recorder_id", "revoker_id",
			},
			People: []db.PersonColumn{
				{Name: "child_id"},
				{Name: "guardian_id", KeptOnErasure: true},
			},
			PersonalText:    []string{"guardian_name"},
			ErasedByPrivacy: true,
			Bylines: []db.Byline{
				{Name: "recorded_by", ID: "recorder_id"},
				{Name: "revoked_by", ID: "revoker_id"},
			},
			Secrets: []string{"token_hash"},
		},
		db.Table{
			Name:    "clearance_types",
			Fence:   db.Inherited,
			Exports: db.OrgExport,
			Plain:   []string{"org_id", "id", "name", "roles", "required_from", "shared"},
		},
		db.Table{
			Name:    "clearances",
			Fence:   db.Inherited,
			Exports: db.OrgExport | db.PersonExport,
			Plain: []string{
				"org_id", "id", "type_id", "holder_id", "completed_on", "expires_on", "shared", "recorder_id",
			},
			People: []db.PersonColumn{
				{Name: "person_id"},
			},
			Bylines: []db.Byline{{Name: "recorded_by", ID: "recorder_id"}},
		},
		db.Table{
			Name:  "reminders_sent",
			Fence: db.Tenant,
			Plain: []string{"org_id", "about"},
			People: []db.PersonColumn{
				{Name: "person_id", UniqueWith: []string{"about"}, GoesWithImport: true},
			},
		},
		db.Table{
			Name:    "safety_settings",
			Fence:   db.Tenant,
			Exports: db.OrgExport,
			Plain:   []string{"org_id", "content"},
		},
	)
}

// Module says what this feature does beyond its own pages.
func (s *Service) Module() module.Module {
	return module.Module{
		Roster: roster.Hooks{Copied: carryWithdrawals, AfterMerge: keepWithdrawals},
		Hourly: []module.Step{
			{Name: "consent follow-ups", Run: s.FollowUpConsents},
			{Name: "clearance reminders", Run: s.RemindHolders},
			{Name: "eighteenth birthdays", Run: s.ComeOfAge},
		},
		LeaderTasks: leaderTasks,
	}
}
