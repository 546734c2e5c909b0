package imports

import (
	"muster/internal/core/module"
	"muster/internal/infra/db"
)

func init() {
	db.Declare(
		db.Table{
			Name:            "imports",
			Fence:           db.Tenant,
			Plain:           []string{"org_id", "id", "status", "created_at", "expires_at"},
			PersonalText:    []string{"name", "content"},
			ErasedByPrivacy: true,
			Files:           []db.FileColumn{{Name: "file_key"}},
		},
		db.Table{
			Name:  "import_changes",
			Fence: db.Tenant,
			Plain: []string{"org_id", "import_id", "added"},
			People: []db.PersonColumn{
				// Undoing an import must not take a merged record apart.
				{
					Name:           "person_id",
					UniqueWith:     []string{"import_id"},
					SetOnMerge:     "added = false, content = '{}'",
					GoesWithImport: true,
				},
			},
			PersonalText: []string{"content", "problems", "wording"},
		},
	)
}

// Module says what this feature does beyond its own pages.
func (s *Service) Module() module.Module {
	return module.Module{
		Hourly: []module.Step{
			{Name: "imports", Run: s.Sweep},
		},
	}
}
