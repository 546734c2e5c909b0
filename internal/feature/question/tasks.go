package question

import (
	"context"

	"muster/internal/core/access"
	"muster/internal/core/module"
	"muster/internal/infra/msg"
	"muster/internal/infra/paging"
)

func (s *Service) leaderTasks(ctx context.Context, st access.Standing) ([]module.Task, error) {
	if !st.Can(AnswerQuestions) {
		return nil, nil
	}
	waiting, err := s.List(ctx, st.Actor, st.Org.Slug, Unanswered, paging.Query{})
	if err != nil || len(waiting.Items) == 0 {
		return nil, err
	}
	label := msg.Plural(len(waiting.Items), "Answer {count} question", "Answer {count} questions")
	if waiting.Next != nil {
		label = msg.New("Answer over {count} questions", msg.Number("count", len(waiting.Items)))
	}
	return []module.Task{{Label: label, Path: st.Org.Path("/admin-portal/questions")}}, nil
}
