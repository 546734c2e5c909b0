package questionnaire

import (
	"context"

	"muster/internal/core/access"
	"muster/internal/core/module"
	"muster/internal/infra/msg"
)

func (s *Service) familyTasks(ctx context.Context, st access.Standing) ([]module.Task, error) {
	assignments, err := s.Assignments(ctx, st.Actor, st.Org.Slug)
	if err != nil {
		return nil, err
	}
	var tasks []module.Task
	for _, a := range assignments {
		task := module.Task{
			Label: msg.New("Answer “{questionnaire}”", msg.Text("questionnaire", a.Title)),
			Path:  st.Org.Path("/questionnaires/" + a.ID.String() + "/" + a.Person.ID.String()),
			Done:  a.Answered,
		}
		if a.Person.Child {
			task.Hints = []msg.Message{msg.New("For {child}", msg.Person("child", a.Person.Party()))}
		}
		tasks = append(tasks, task)
	}
	return tasks, nil
}
