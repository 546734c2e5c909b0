package roster

import (
	"muster/internal/infra/db"
)

func init() {
	db.Declare(
		db.Table{
			Name:    "people",
			Fence:   db.Both,
			Exports: db.OrgExport | db.AccountExport,
			Plain: []string{
				"org_id", "id", "account_id", "email_verified", "child", "directory", "joined_at", "ended_at",
				"contacts_withheld",
			},
			PersonalText:    []string{"first_name", "last_name", "email", "phone", "birthdate", "details"},
			ErasedByPrivacy: true,
			Files:           []db.FileColumn{{Name: "photo", Borrowed: true}},
			Internal:        []string{"contacts", "sort_name", "search_text"},
		},
		db.Table{
			Name:    "guardianships",
			Fence:   db.Tenant,
			Exports: db.OrgExport | db.PersonExport,
			Plain:   []string{"org_id"},
			People: []db.PersonColumn{
				{Name: "child_id", UniqueWith: []string{"guardian_id"}, GoesWithImport: true},
				{Name: "guardian_id", UniqueWith: []string{"child_id"}, GoesWithImport: true},
			},
		},
		db.Table{
			Name:    "removed_guardians",
			Fence:   db.Tenant,
			Exports: db.OrgExport,
			Plain:   []string{"org_id", "id", "holder_id", "removed_at"},
			People: []db.PersonColumn{
				{Name: "child_id", UniqueWith: []string{"id"}},
				// The removal is part of the child's history, so it stays when the guardian is erased.
				{Name: "guardian_id", KeptOnErasure: true},
			},
		},
		db.Table{
			Name:  "past_guardians",
			Fence: db.Tenant,
			Plain: []string{"org_id", "holder_id"},
			People: []db.PersonColumn{
				{Name: "child_id", UniqueWith: []string{"holder_id"}, GoesWithImport: true},
			},
		},
		db.Table{
			Name:    "past_periods",
			Fence:   db.Tenant,
			Exports: db.OrgExport | db.PersonExport,
			Plain:   []string{"org_id", "joined_at", "ended_at"},
			People: []db.PersonColumn{
				{Name: "person_id", UniqueWith: []string{"joined_at"}, GoesWithImport: true, KeptOnErasure: true},
			},
		},
		db.Table{
			Name:  "former_ids",
			Fence: db.Tenant,
			Plain: []string{"org_id", "former_id"},
			People: []db.PersonColumn{
				{Name: "person_id", GoesWithImport: true},
			},
		},
		db.Table{
			Name:  "aliases",
			Fence: db.Tenant,
			Plain: []string{"org_id"},
			People: []db.PersonColumn{
				{Name: "person_id", UniqueWith: []string{"alias"}, GoesWithImport: true},
			},
			PersonalText: []string{"alias"},
		},
		db.Table{
			Name:    "custom_fields",
			Fence:   db.Tenant,
			Exports: db.OrgExport,
			Plain:   []string{"org_id", "id", "name"},
		},
		db.Table{
			Name:    "field_values",
			Fence:   db.Tenant,
			Exports: db.OrgExport | db.PersonExport,
			Plain:   []string{"org_id", "field_id"},
			People: []db.PersonColumn{
				{Name: "person_id", UniqueWith: []string{"field_id"}, GoesWithImport: true},
			},
			PersonalText: []string{"content"},
		},
		db.Table{
			Name:    "looks",
			Fence:   db.Tenant,
			Exports: db.OrgExport | db.PersonExport,
			Plain:   []string{"org_id", "id", "viewer_id", "viewer_role", "created_at"},
			People: []db.PersonColumn{
				{Name: "child_id", UniqueWith: []string{"id"}, GoesWithImport: true},
			},
			PersonalText: []string{"viewer_name", "what", "wording"},
		},
	)
}
