package console

import (
	"muster/internal/core/module"
	"muster/internal/infra/db"
)

func init() {
	db.Declare(db.Table{
		Name:            "interest_forms",
		Fence:           db.Global,
		Plain:           []string{"id", "organization", "handled", "created_at"},
		PersonalText:    []string{"name", "email", "message"},
		ErasedByPrivacy: true,
		Internal:        []string{"search_text"},
	})
}

// Module says what this feature does beyond its own pages.
func (s *Service) Module() module.Module {
	return module.Module{
		Hourly: []module.Step{
			{Name: "deleted organizations", Run: s.Purge},
		},
	}
}
