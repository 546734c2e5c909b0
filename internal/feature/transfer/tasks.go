package transfer

import (
	"context"

	"muster/internal/core/access"
	"muster/internal/core/module"
	"muster/internal/core/roster"
	"muster/internal/infra/msg"
	"muster/internal/infra/paging"
)

func (s *Service) ownTasks(ctx context.Context, a access.Actor) ([]module.Task, error) {
	transfers, err := s.List(ctx, a, Viewpoint{}, paging.Query{})
	if err != nil {
		return nil, err
	}
	var tasks []module.Task
	for _, t := range transfers.Items {
		if t.CanAgree {
			label := msg.New("Answer the transfer to {to}", msg.Text("to", t.To))
			tasks = append(tasks, module.Task{Label: label, Path: "/profile/organizations"})
		}
	}
	return tasks, nil
}

func (s *Service) leaderTasks(ctx context.Context, st access.Standing) ([]module.Task, error) {
	if !st.Can(access.MovePeople) {
		return nil, nil
	}
	transfers, err := s.list(ctx, st.Actor, Viewpoint{Slug: st.Org.Slug}, paging.Query{Limit: paging.MaxLimit}, true)
	if err != nil {
		return nil, err
	}
	var tasks []module.Task
	for _, t := range transfers.Items {
		if t.CanAgree {
			label := msg.New("Answer a transfer from {from} to {to}", msg.Text("from", t.From), msg.Text("to", t.To))
			tasks = append(tasks, module.Task{Label: label, Path: st.Org.Path("/admin-portal/transfers")})
		}
	}
	return tasks, nil
}

func personActions(st access.Standing, person roster.Person) []module.Action {
	if !st.Can(access.MovePeople) {
		return nil
	}
	return []module.Action{{Label: msg.New("Transfer…"), Path: st.Org.Path("/transfer/" + person.ID.String())}}
}
