package questionnaire

import (
	"muster/internal/core/access"
	"muster/internal/core/module"
	"muster/internal/infra/db"
)

// ManageQuestionnaires lets a role write questionnaires and see all their results.
var ManageQuestionnaires = access.Declare(access.Definition{
	Key:           "questionnaires.manage",
	Wording:       "write questionnaires and see all their results",
	Order:         110,
	Implies:       []access.Permission{access.ViewPeople, access.SeeResults},
	AboutChildren: true,
})

func init() {
	db.Declare(
		db.Table{
			Name:    "questionnaires",
			Fence:   db.Tenant,
			Exports: db.OrgExport,
			Plain:   []string{"org_id", "id", "title", "intro", "group_id", "status", "questions"},
		},
		db.Table{
			Name:    "responses",
			Fence:   db.Tenant,
			Exports: db.OrgExport | db.PersonExport,
			Plain:   []string{"org_id", "questionnaire_id", "answered_at"},
			People: []db.PersonColumn{
				{Name: "person_id", UniqueWith: []string{"questionnaire_id"}},
			},
			PersonalText: []string{"answers"},
		},
	)
}

// Module says what this feature does beyond its own pages.
func (s *Service) Module() module.Module {
	return module.Module{
		FamilyTasks: s.familyTasks,
	}
}
