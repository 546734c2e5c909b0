package joining

import (
	"context"

	"muster/internal/core/access"
	"muster/internal/core/module"
	"muster/internal/infra/msg"
)

func (s *Service) leaderTasks(ctx context.Context, st access.Standing) ([]module.Task, error) {
	if !st.Can(access.ReviewRequests) {
		return nil, nil
	}
	waiting, err := s.QueueLength(ctx, st.Actor, st.Org.Slug)
	if err != nil || waiting == 0 {
		return nil, err
	}
	return []module.Task{{
		Label:         msg.Plural(int(waiting), "Review {count} request to join", "Review {count} requests to join"),
		Path:          st.Org.Path("/admin-portal/requests"),
		HasOwnSection: true,
	}}, nil
}
