package notify

import (
	"muster/internal/infra/db"
)

func init() {
	db.Declare(
		db.Table{
			Name:    "notifications",
			Fence:   db.Both,
			Exports: db.AccountExport,
			Plain: []string{
				"id", "account_id", "org_id", "topic", "action", "path", "unread", "dispatched", "created_at",
			},
			PersonalText: []string{"title", "body", "quote", "wording"},
			Internal:     []string{"search_text"},
		},
		db.Table{
			Name:    "notification_preferences",
			Fence:   db.Personal,
			Exports: db.AccountExport,
			Plain:   []string{"account_id", "topic", "by_email", "by_text"},
		},
		db.Table{
			Name:         "text_numbers",
			Fence:        db.Personal,
			Exports:      db.AccountExport,
			Plain:        []string{"account_id", "status", "code_expires_at", "problem"},
			PersonalText: []string{"phone"},
			Secrets:      []string{"code_hash"},
		},
		db.Table{
			Name:         "texts",
			Fence:        db.Personal,
			Plain:        []string{"account_id", "id", "created_at", "mentions"},
			PersonalText: []string{"phone", "body"},
		},
	)
}

func init() {
	Declare(TopicDefinition{Key: Decisions, Label: "Decisions on your requests", Order: 10})
	Declare(TopicDefinition{Key: Messages, Label: "Messages from leaders", Order: 20})
	Declare(TopicDefinition{Key: Membership, Label: "Changes to your membership", Order: 30})
	Declare(TopicDefinition{Key: Activities, Label: "Things for you or your children to do", Order: 40})
	Declare(TopicDefinition{Key: Requests, Label: "Requests for you to decide, if you are a leader", Order: 60})
	Declare(TopicDefinition{Key: Platform, Label: "New organizations and partnership forms", Order: 70})
}
