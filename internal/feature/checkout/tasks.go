package checkout

import (
	"context"

	"muster/internal/core/access"
	"muster/internal/core/module"
	"muster/internal/infra/msg"
)

// waitingTasks ask for a payment method, for each organization that takes cards and has yet to let the actor in.
func (s *Service) waitingTasks(ctx context.Context, a access.Actor) ([]module.Task, error) {
	wallets, err := s.Wallets(ctx, a)
	if err != nil {
		return nil, err
	}
	var tasks []module.Task
	for _, wallet := range wallets {
		if _, isMember := a.Membership(wallet.Slug); isMember {
			continue
		}
		hint := msg.New(
			"Optional, for {organization}. Nothing is charged until you say so.",
			msg.Text("organization", wallet.Organization),
		)
		tasks = append(tasks, module.Task{
			Label: msg.New("Add a payment method"),
			Hints: []msg.Message{hint},
			Path:  WalletPath,
			Done:  wallet.Method != "",
		})
	}
	return tasks, nil
}
