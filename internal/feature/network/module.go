package network

import (
	"muster/internal/core/access"
	"muster/internal/core/module"
	"muster/internal/infra/db"
)

// ManageNetwork lets a role create sub-organizations and decide affiliations.
var ManageNetwork = access.Declare(access.Definition{
	Key:     "network.manage",
	Wording: "create sub-organizations and decide affiliations",
	Order:   210,
	Implies: []access.Permission{access.ViewReports},
})

func init() {
	db.Declare(db.Table{
		Name:    "affiliations",
		Fence:   db.Tenant,
		Exports: db.OrgExport,
		Plain: []string{
			"org_id", "id", "parent_id", "shares", "needs_child", "needs_old", "needs_new", "created_at",
			"child_backer_id", "old_backer_id", "new_backer_id",
		},
	})
}

// Module says what this feature does beyond its own pages.
func (s *Service) Module() module.Module {
	return module.Module{
		Hourly: []module.Step{
			{Name: "affiliations", Run: s.ExpireUnbacked},
		},
		LeaderTasks: s.leaderTasks,
	}
}
