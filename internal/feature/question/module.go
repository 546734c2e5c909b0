package question

import (
	"muster/internal/core/access"
	"muster/internal/core/module"
	"muster/internal/infra/db"
)

// AnswerQuestions lets a role answer questions from members and visitors.
var AnswerQuestions = access.Declare(access.Definition{
	Key:           "questions.answer",
	Wording:       "answer questions from members and visitors",
	Order:         180,
	AboutChildren: true,
})

func init() {
	db.Declare(db.Table{
		Name:    "inquiries",
		Fence:   db.Tenant,
		Exports: db.OrgExport | db.PersonExport,
		Plain:   []string{"org_id", "id", "created_at", "answerer_id"},
		People: []db.PersonColumn{
			{Name: "person_id"},
		},
		PersonalText: []string{"name", "email", "body", "answer"},
		Bylines:      []db.Byline{{Name: "answered_by", ID: "answerer_id"}},
	})
}

// Module says what this feature does beyond its own pages.
func (s *Service) Module() module.Module {
	return module.Module{
		LeaderTasks: s.leaderTasks,
	}
}
