package memory

import (
	"muster/internal/core/access"
	"muster/internal/core/module"
	"muster/internal/infra/db"
)

// ModerateMemories lets a role approve and take down memories.
var ModerateMemories = access.Declare(access.Definition{
	Key:           "memories.moderate",
	Wording:       "approve and take down memories",
	Order:         170,
	AboutChildren: true,
})

func init() {
	db.Declare(db.Table{
		Name:    "memories",
		Fence:   db.Tenant,
		Exports: db.OrgExport | db.PersonExport,
		Plain:   []string{"org_id", "id", "status", "created_at"},
		People: []db.PersonColumn{
			{Name: "person_id"},
		},
		PersonalText: []string{"body", "reason"},
		Files:        []db.FileColumn{{Name: "files", List: true}},
	})
}

// Module says what this feature does beyond its own pages.
func (s *Service) Module() module.Module {
	return module.Module{
		LeaderTasks: s.leaderTasks,
	}
}
