package founding

import (
	"muster/internal/core/module"
	"muster/internal/infra/db"
)

func init() {
	db.Declare(db.Table{
		Name:         "org_requests",
		Fence:        db.Personal,
		Exports:      db.AccountExport,
		Plain:        []string{"id", "account_id", "status", "slug", "created_at"},
		PersonalText: []string{"proposal", "reason"},
		Internal:     []string{"search_text"},
	})
}

// Module says that this feature does nothing beyond its own pages.
func (*Service) Module() module.Module { return module.Module{} }
