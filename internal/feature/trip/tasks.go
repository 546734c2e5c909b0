package trip

import (
	"context"

	"muster/internal/core/access"
	"muster/internal/core/module"
	"muster/internal/infra/msg"
)

func (s *Service) familyTasks(ctx context.Context, st access.Standing) ([]module.Task, error) {
	owed, err := s.owedIn(ctx, st.Actor, st.Org.Slug)
	if err != nil {
		return nil, err
	}
	var tasks []module.Task
	for _, o := range owed {
		task := o.Task(st.Org)
		about := []msg.Message{msg.Just(msg.Text("person", o.Person)), msg.Just(msg.Text("trip", o.Trip))}
		task.Hints = append(about, task.Hints...)
		tasks = append(tasks, task)
	}
	return tasks, nil
}

// Task is a document that is owed, as a line of a to-do list.
func (s DocumentStatus) Task(place access.Place) module.Task {
	task := module.Task{Label: s.taskLabel(), Path: place.Path(s.Path()), Overdue: s.Overdue}
	switch {
	case s.Overdue:
		task.Hints = []msg.Message{msg.New("was due {day}", msg.Date("day", s.DueOn))}
	case s.DueOn != "":
		task.Hints = []msg.Message{msg.New("due {day}", msg.Date("day", s.DueOn))}
	}
	return task
}

func (s DocumentStatus) taskLabel() msg.Message {
	document := msg.Text("document", s.Name)
	isFirstTime := s.State == Missing
	switch {
	case s.Kind == Upload && isFirstTime:
		return msg.New("Upload “{document}”", document)
	case s.Kind == Upload:
		return msg.New("Upload “{document}” again", document)
	case s.Kind == Sign && isFirstTime:
		return msg.New("Sign “{document}”", document)
	case s.Kind == Sign:
		return msg.New("Sign “{document}” again", document)
	case isFirstTime:
		return msg.New("Show a leader “{document}”", document)
	}
	return msg.New("Show a leader “{document}” again", document)
}

func (s *Service) leaderTasks(ctx context.Context, st access.Standing) ([]module.Task, error) {
	if !st.Can(ReviewDocuments) {
		return nil, nil
	}
	trips, err := s.Coming(ctx, st.Actor, st.Org.Slug, true)
	if err != nil {
		return nil, err
	}
	var tasks []module.Task
	for _, t := range trips {
		if t.Unchecked() == 0 {
			continue
		}
		tasks = append(tasks, module.Task{
			Label: msg.Plural(t.Unchecked(), "Check {count} document", "Check {count} documents"),
			Hints: []msg.Message{msg.Just(msg.Text("trip", t.Name))},
			Path:  st.Org.Path("/admin-portal/trips/" + t.ID.String()),
		})
	}
	return tasks, nil
}
