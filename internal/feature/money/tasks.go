package money

import (
	"context"

	"muster/internal/core/access"
	"muster/internal/core/module"
	"muster/internal/infra/msg"
)

// familyTasks are the next payment for each of a family.
func (s *Service) familyTasks(ctx context.Context, st access.Standing) ([]module.Task, error) {
	family, err := s.Owing(ctx, st.Actor, st.Org.Slug)
	if err != nil {
		return nil, err
	}
	var tasks []module.Task
	for _, owing := range family {
		due := owing.NextToSend()
		if due.Unpaid == 0 {
			continue
		}
		amount := msg.Money("amount", due.Unpaid, owing.Currency)
		tasks = append(tasks, module.Task{
			Label: msg.New("Pay {amount} for {charge}", amount, msg.Text("charge", due.Description)),
			Hints: []msg.Message{
				msg.Just(msg.Person("person", owing.party())),
				msg.New("due {day}", msg.Date("day", due.On)),
			},
			Path:    st.Org.Path("/payments"),
			Overdue: due.On < owing.today,
		})
	}
	return tasks, nil
}

func (s *Service) leaderTasks(ctx context.Context, st access.Standing) ([]module.Task, error) {
	if !st.Can(ManageMoney) {
		return nil, nil
	}
	waiting, err := s.Decisions(ctx, st.Actor, st.Org.Slug)
	if err != nil || len(waiting) == 0 {
		return nil, err
	}
	label := msg.Plural(len(waiting), "Decide {count} question of money", "Decide {count} questions of money")
	return []module.Task{{Label: label, Path: st.Org.Path(TreasurerPath)}}, nil
}
