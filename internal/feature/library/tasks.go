package library

import (
	"context"

	"muster/internal/core/access"
	"muster/internal/core/module"
	"muster/internal/infra/msg"
)

func (s *Service) familyTasks(ctx context.Context, st access.Standing) ([]module.Task, error) {
	if !st.Can(access.TakeTraining) {
		return nil, nil
	}
	training, err := s.List(ctx, st.Actor, st.Org.Slug, Training)
	if err != nil {
		return nil, err
	}
	var tasks []module.Task
	for _, item := range training {
		tasks = append(tasks, module.Task{
			Label: msg.New("Take the training “{training}”", msg.Text("training", item.Title)),
			Path:  st.Org.Path("/training/" + item.ID.String()),
			Done:  item.CompletedAt != nil,
		})
	}
	return tasks, nil
}
