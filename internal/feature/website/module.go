package website

import (
	"muster/internal/core/module"
	"muster/internal/infra/db"
)

func init() {
	db.Declare(
		db.Table{
			Name:    "sites",
			Fence:   db.Tenant,
			Exports: db.OrgExport,
			Plain:   []string{"org_id", "description", "website", "checklist_hidden"},
		},
		db.Table{
			Name:  "starter_content",
			Fence: db.Global,
			Plain: []string{"kind", "shelf", "title", "body", "weekday", "start_time"},
		},
	)
}

// Module says that this feature does nothing beyond its own pages.
func (*Service) Module() module.Module { return module.Module{} }
