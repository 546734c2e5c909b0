package duplicate

import (
	"muster/internal/core/module"
	"muster/internal/infra/db"
)

func init() {
	db.Declare(db.Table{
		Name:    "distinct_pairs",
		Fence:   db.Tenant,
		Exports: db.OrgExport,
		Plain:   []string{"org_id"},
		People: []db.PersonColumn{
			{Name: "person_id", UniqueWith: []string{"other_id"}, GoesWithImport: true},
			{Name: "other_id", UniqueWith: []string{"person_id"}, GoesWithImport: true},
		},
	})
}

// Module says what this feature does beyond its own pages.
func (s *Service) Module() module.Module {
	return module.Module{
		PersonActions: personActions,
	}
}
