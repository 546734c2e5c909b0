package privacy

import (
	"context"

	"muster/internal/core/access"
	"muster/internal/core/module"
	"muster/internal/feature/safety"
	"muster/internal/infra/msg"
)

func (s *Service) familyTasks(ctx context.Context, st access.Standing) ([]module.Task, error) {
	waiting, err := s.ErasuresToAnswer(ctx, st.Actor, st.Org.Slug)
	if err != nil {
		return nil, err
	}
	var tasks []module.Task
	for _, erasure := range waiting {
		day := msg.Date("day", st.Org.Today(erasure.GoesAheadAt))
		tasks = append(tasks, module.Task{
			Label: msg.New(
				"Answer a request to delete the record of {child}",
				msg.Person("child", erasure.Child.Party()),
			),
			Hints: []msg.Message{msg.New("Unless you object, it goes ahead on {day}", day)},
			Path:  st.Org.Path(safety.ChildPath(erasure.Child.ID)),
		})
	}
	return tasks, nil
}

func (s *Service) leaderTasks(ctx context.Context, st access.Standing) ([]module.Task, error) {
	if !st.Can(access.MovePeople) {
		return nil, nil
	}
	children, err := s.Objections(ctx, st.Actor, st.Org.Slug)
	if err != nil {
		return nil, err
	}
	var tasks []module.Task
	for _, child := range children {
		tasks = append(tasks, module.Task{
			Label: msg.New("Decide whether to delete the record of {child}", msg.Person("child", child.Party())),
			Hints: []msg.Message{msg.New("Their guardians disagree.")},
			Path:  st.Org.Path(safety.ChildPath(child.ID)),
		})
	}
	return tasks, nil
}
