package memory

import (
	"context"

	"muster/internal/core/access"
	"muster/internal/core/module"
	"muster/internal/infra/msg"
	"muster/internal/infra/paging"
)

func (s *Service) leaderTasks(ctx context.Context, st access.Standing) ([]module.Task, error) {
	if !st.Can(ModerateMemories) {
		return nil, nil
	}
	waiting, err := s.List(ctx, st.Actor, st.Org.Slug, Pending, paging.Query{})
	if err != nil || len(waiting.Items) == 0 {
		return nil, err
	}
	label := msg.Plural(len(waiting.Items), "Review {count} memory", "Review {count} memories")
	if waiting.Next != nil {
		label = msg.New("Review over {count} memories", msg.Number("count", len(waiting.Items)))
	}
	return []module.Task{{Label: label, Path: st.Org.Path("/memories/waiting")}}, nil
}
