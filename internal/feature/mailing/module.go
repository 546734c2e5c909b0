package mailing

import (
	"muster/internal/core/access"
	"muster/internal/core/module"
	"muster/internal/infra/db"
)

// SendEmail lets a role email everyone, or any group.
var SendEmail = access.Declare(access.Definition{
	Key:     "email.send",
	Wording: "email everyone, or any group",
	Order:   80,
	Implies: []access.Permission{access.ViewPeople, access.EmailGroups},
})

func init() {
	db.Declare(
		// A mailing was written for everyone, as an event is, so it stays when its sender or a reader is erased.
		db.Table{
			Name:    "mailings",
			Fence:   db.Tenant,
			Exports: db.OrgExport,
			Plain: []string{
				"org_id", "id", "group_id", "sender_id", "subject", "body", "recipients", "created_at",
			},
			Bylines:  []db.Byline{{Name: "sender_name", ID: "sender_id"}},
			Internal: []string{"search_text"},
		},
		db.Table{
			Name:            "unsubscribes",
			Fence:           db.Tenant,
			Exports:         db.OrgExport,
			Plain:           []string{"org_id"},
			PersonalText:    []string{"email"},
			ErasedByPrivacy: true,
		},
	)
}

// Module says that this feature does nothing beyond its own pages.
func (*Service) Module() module.Module { return module.Module{} }
