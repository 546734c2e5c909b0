package account

import (
	"muster/internal/core/module"
	"muster/internal/infra/db"
)

func init() {
	db.Declare(
		db.Table{
			Name:         "accounts",
			Fence:        db.Personal,
			KeyedByOwner: true,
			Exports:      db.AccountExport,
			Plain: []string{
				"id", "second_factor", "email_verified", "platform_admin", "disabled", "primary_org_id",
				"created_at", "password_setter_id",
			},
			PersonalText: []string{"email", "name", "phone", "details", "disabled_reason"},
			Files:        []db.FileColumn{{Name: "photo"}, {Name: "photo_source"}},
			Secrets:      []string{"password_hash"},
			Internal:     []string{"resume_path", "search_text"},
		},
		db.Table{
			Name:         "account_events",
			Fence:        db.Personal,
			Exports:      db.AccountExport,
			Plain:        []string{"account_id", "id", "action", "created_at"},
			PersonalText: []string{"summary"},
			Internal:     []string{"wording"},
		},
		db.Table{
			Name:         "email_links",
			Fence:        db.Personal,
			Plain:        []string{"account_id", "purpose", "expires_at"},
			PersonalText: []string{"email"},
			Secrets:      []string{"token_hash"},
		},
		db.Table{
			Name:         "sessions",
			Fence:        db.Personal,
			Exports:      db.AccountExport,
			Plain:        []string{"id", "account_id", "kind", "created_at", "last_seen_at", "expires_at"},
			PersonalText: []string{"label"},
			Secrets:      []string{"token_hash"},
		},
		db.Table{
			Name:    "authenticators",
			Fence:   db.Personal,
			Plain:   []string{"account_id", "last_step"},
			Secrets: []string{"sealed_secret"},
		},
		db.Table{
			Name:         "identities",
			Fence:        db.Personal,
			Exports:      db.AccountExport,
			Plain:        []string{"account_id", "id", "issuer", "created_at"},
			PersonalText: []string{"subject", "label"},
		},
		db.Table{
			Name:         "passkeys",
			Fence:        db.Personal,
			Plain:        []string{"account_id", "id", "created_at"},
			PersonalText: []string{"label"},
			Secrets:      []string{"credential"},
		},
		db.Table{
			Name:    "recovery_codes",
			Fence:   db.Personal,
			Plain:   []string{"account_id"},
			Secrets: []string{"code_hash"},
		},
		db.Table{
			Name:         "minor_accounts",
			Fence:        db.Personal,
			Exports:      db.AccountExport,
			Plain:        []string{"account_id"},
			PersonalText: []string{"birthdate"},
		},
		db.Table{
			Name:    "admin_claims",
			Fence:   db.Global,
			Plain:   []string{"expires_at"},
			Secrets: []string{"token_hash"},
		},
		db.Table{
			Name:            "parent_notices",
			Fence:           db.Global,
			Plain:           []string{"expires_at"},
			PersonalText:    []string{"email"},
			ErasedByPrivacy: true,
			Secrets:         []string{"token_hash"},
		},
	)
}

// Module says what this feature does beyond its own pages.
func (s *Service) Module() module.Module {
	return module.Module{
		Hourly: []module.Step{
			{Name: "sessions and links", Run: module.SiteWide(s.db, sweep)},
		},
		OwnTasks:    s.ownTasks,
		LeaderTasks: leaderTasks,
	}
}
