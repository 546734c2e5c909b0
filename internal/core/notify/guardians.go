package notify

import (
	"context"
	"slices"
	"time"

	"github.com/google/uuid"

	"muster/internal/core/notify/notifydb"
	"muster/internal/infra/clock"
	"muster/internal/infra/db"
	"muster/internal/infra/fault"
	"muster/internal/infra/msg"
)

// copyGuardians is the rule that a leader's words reach a minor's guardians too. A message
// that would reach none of them is refused.
func (s *Service) copyGuardians(ctx context.Context, tx *db.Tx, n Notice, accounts []uuid.UUID) error {
	if n.Org == uuid.Nil || (n.Topic != Messages && (n.Topic != Decisions || n.Quote == "")) {
		return nil
	}
	for _, account := range accounts {
		rows, err := notifydb.New(tx).GuardiansOfAccount(ctx, notifydb.GuardiansOfAccountParams{OrgID: n.Org, AccountID: account})
		if err != nil {
			return err
		}
		if len(rows) == 0 {
			continue
		}
		child := rows[0]
		if zone, _ := clock.Zone(child.TimeZone); !clock.IsChild(child.Birthdate, child.Child, tx.Now().In(zone).Format(time.DateOnly)) {
			continue
		}
		rows = slices.DeleteFunc(rows, func(r notifydb.GuardiansOfAccountRow) bool { return !r.AccountID.Valid })
		if len(rows) == 0 {
			return fault.New(fault.Conflict, "%s is under 18, so a message to them must go to a guardian too. Link a guardian who has an account first.", child.FirstName)
		}
		copied := n
		copied.Title = msg.Unconverted("Sent to " + child.FirstName + ": " + n.Title.String())
		for _, guardian := range rows {
			if !slices.Contains(accounts, guardian.AccountID.UUID) {
				if err := s.put(ctx, tx, copied, guardian.AccountID.UUID); err != nil {
					return err
				}
			}
		}
	}
	return nil
}
