package network

import (
	"context"

	"muster/internal/core/access"
	"muster/internal/core/module"
	"muster/internal/infra/msg"
)

func (s *Service) leaderTasks(ctx context.Context, st access.Standing) ([]module.Task, error) {
	if !st.Can(ManageNetwork) {
		return nil, nil
	}
	affiliations, err := s.Affiliations(ctx, st.Actor, st.Org.Slug)
	if err != nil {
		return nil, err
	}
	var tasks []module.Task
	for _, a := range affiliations {
		if a.CanAgree {
			tasks = append(tasks, module.Task{Label: a.taskLabel(), Path: st.Org.Path("/admin-portal/network")})
		}
	}
	return tasks, nil
}

func (a Affiliation) taskLabel() msg.Message {
	organization := msg.Text("organization", a.Organization)
	switch a.Change {
	case toJoin:
		return msg.New(
			"Answer a request for {organization} to join {parent}",
			organization,
			msg.Text("parent", a.Parent),
		)
	case toLeave:
		return msg.New("Answer a request for {organization} to leave", organization)
	}
	return msg.New("Answer a request for {organization} to change what it shares", organization)
}
