package invitation

import (
	"muster/internal/core/module"
	"muster/internal/infra/db"
)

func init() {
	db.Declare(db.Table{
		Name:    "invitations",
		Fence:   db.Tenant,
		Exports: db.OrgExport,
		Plain: []string{
			"org_id", "id", "emailed", "role_ids", "status", "expires_at", "created_at", "inviter_id",
		},
		People: []db.PersonColumn{
			{Name: "person_id", GoesWithImport: true},
			{Name: "child_id", GoesWithImport: true},
		},
		PersonalText: []string{"email", "note"},
		Bylines:      []db.Byline{{Name: "invited_by", ID: "inviter_id"}},
		Secrets:      []string{"token_hash"},
		Internal:     []string{"search_text"},
	})
}

// Module says what this feature does beyond its own pages.
func (s *Service) Module() module.Module {
	return module.Module{
		Hourly: []module.Step{
			{Name: "invitations", Run: s.ExpireUnbacked},
		},
		OwnTasks:      s.ownTasks,
		PersonActions: personActions,
	}
}
