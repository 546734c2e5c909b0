package account

import (
	"context"

	"muster/internal/core/access"
	"muster/internal/core/module"
	"muster/internal/infra/msg"
)

func (s *Service) ownTasks(ctx context.Context, a access.Actor) ([]module.Task, error) {
	profile, err := s.Profile(ctx, a)
	if err != nil {
		return nil, err
	}
	tasks := []module.Task{{
		Label: msg.New("Complete your profile"),
		Hints: []msg.Message{msg.New("A phone number and an emergency contact.")},
		Path:  "/profile",
		Done:  profile.Complete(),
	}}
	if a.MustVerify {
		tasks = append(tasks, module.Task{Label: msg.New("Verify your email address"), Path: "/verify-email"})
	}
	return append(tasks, module.Task{
		Label:    msg.New("Add a photo"),
		Hints:    []msg.Message{msg.New("It helps leaders put a face to your name.")},
		Path:     "/profile/photo",
		Done:     a.Photo != "",
		Optional: true,
	}), nil
}

func leaderTasks(_ context.Context, st access.Standing) ([]module.Task, error) {
	if !st.LacksSecondFactor() {
		return nil, nil
	}
	return []module.Task{{
		Label: msg.New("Set up two-step sign-in"),
		Hints: []msg.Message{msg.New("Admins here need it to open the leaders’ pages.")},
		Path:  "/profile/security",
	}}, nil
}
