package audit

import (
	"muster/internal/infra/db"
)

func init() {
	db.Declare(
		db.Table{
			Name:    "audit_entries",
			Fence:   db.Tenant,
			Exports: db.OrgExport,
			Plain:   []string{"org_id", "id", "actor_id", "action", "created_at"},
			People: []db.PersonColumn{
				{Name: "subject_id", GoesWithImport: true, KeptOnErasure: true},
			},
			PersonalText:    []string{"actor_name", "phrase", "subject_name", "detail", "wording"},
			ErasedByPrivacy: true,
			Internal:        []string{"search_text"},
		},
		db.Table{
			Name:  "audit_mentions",
			Fence: db.Tenant,
			Plain: []string{"org_id", "entry_id", "named_id"},
		},
	)
}
