package calendar

import (
	"muster/internal/core/module"
	"muster/internal/infra/db"
)

func init() {
	db.Declare(
		db.Table{
			Name:    "events",
			Fence:   db.Tenant,
			Exports: db.OrgExport,
			Plain:   []string{"org_id", "id", "content", "sample", "revision", "updated_at"},
		},
		db.Table{
			Name:    "event_changes",
			Fence:   db.Tenant,
			Exports: db.OrgExport,
			Plain:   []string{"org_id", "event_id", "series_day", "content"},
		},
		db.Table{
			Name:    "rsvps",
			Fence:   db.Tenant,
			Exports: db.OrgExport | db.PersonExport,
			Plain:   []string{"org_id", "event_id", "series_day", "going"},
			People: []db.PersonColumn{
				{Name: "person_id", UniqueWith: []string{"event_id", "series_day"}},
			},
		},
		db.Table{
			Name:  "calendar_feeds",
			Fence: db.Personal,
			Plain: []string{"account_id", "generation"},
		},
	)
}

// Module says that this feature does nothing beyond its own pages.
func (*Service) Module() module.Module { return module.Module{} }
