package library

import (
	"muster/internal/core/access"
	"muster/internal/core/module"
	"muster/internal/infra/db"
)

// ManageTraining lets a role write training and see who has done it.
var ManageTraining = access.Declare(access.Definition{
	Key:     "training.manage",
	Wording: "write training and see who has done it",
	Order:   100,
	Implies: []access.Permission{access.TakeTraining, access.ViewPeople},
})

func init() {
	db.Declare(
		db.Table{
			Name:    "library_items",
			Fence:   db.Inherited,
			Exports: db.OrgExport,
			Plain:   []string{"org_id", "id", "kind", "content", "shared", "sample"},
		},
		db.Table{
			Name:    "completions",
			Fence:   db.Tenant,
			Exports: db.OrgExport | db.PersonExport,
			Plain:   []string{"org_id", "item_id", "completed_at"},
			People: []db.PersonColumn{
				{Name: "person_id", UniqueWith: []string{"item_id"}},
			},
		},
		db.Table{
			Name:  "platform_items",
			Fence: db.Global,
			Plain: []string{"id", "kind", "content"},
		},
		db.Table{
			Name:  "platform_assignments",
			Fence: db.Global,
			Plain: []string{"target_id", "item_id"},
		},
	)
}

// Module says what this feature does beyond its own pages.
func (s *Service) Module() module.Module {
	return module.Module{
		FamilyTasks: s.familyTasks,
	}
}
