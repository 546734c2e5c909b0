package group

import (
	"muster/internal/infra/db"
)

func init() {
	db.Declare(
		db.Table{
			Name:    "groups",
			Fence:   db.Tenant,
			Exports: db.OrgExport,
			Plain:   []string{"org_id", "id", "parent_id", "name", "archived"},
		},
		db.Table{
			Name:    "group_places",
			Fence:   db.Tenant,
			Exports: db.OrgExport | db.PersonExport,
			Plain:   []string{"org_id", "group_id", "steward"},
			People: []db.PersonColumn{
				{Name: "person_id", UniqueWith: []string{"group_id", "steward"}, GoesWithImport: true},
			},
		},
	)
}
