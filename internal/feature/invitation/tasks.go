package invitation

import (
	"context"

	"muster/internal/core/access"
	"muster/internal/core/module"
	"muster/internal/core/roster"
	"muster/internal/infra/msg"
)

func (s *Service) ownTasks(ctx context.Context, a access.Actor) ([]module.Task, error) {
	// An account in limbo is shown its invitations in full.
	if a.InLimbo() {
		return nil, nil
	}
	offers, err := s.OwnInvitations(ctx, a)
	if err != nil || len(offers) == 0 {
		return nil, err
	}
	label := msg.New(
		"Accept your invitation from {organization}",
		msg.Text("organization", offers[0].Organization.Name),
	)
	return []module.Task{{Label: label, Path: "/welcome"}}, nil
}

func personActions(st access.Standing, person roster.Person) []module.Action {
	if person.HasAccount || person.Child || !st.Can(access.ReviewRequests) {
		return nil
	}
	path := st.Org.Path("/admin-portal/people/" + person.ID.String() + "/invite")
	return []module.Action{{Label: msg.New("Invite to sign in"), Path: path, InDialog: true}}
}
