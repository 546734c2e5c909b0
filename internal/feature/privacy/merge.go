package privacy

import (
	"context"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/roster"
	"muster/internal/infra/db"
	"muster/internal/infra/fault"
	"muster/internal/infra/msg"
)

// beforeMerge keeps a merge from changing what an erasure takes, or who has objected to it. It refuses while one
// waits for either record, or for a child of either.
func beforeMerge(ctx context.Context, tx *db.Tx, by access.Standing, kept, other uuid.UUID) error {
	for _, id := range []uuid.UUID{kept, other} {
		person, err := roster.FindEvenIfEnded(ctx, tx, by.Org, id)
		if err != nil {
			return err
		}
		children, err := roster.ChildrenOf(ctx, tx, by.Org, id)
		if err != nil {
			return err
		}
		for _, concerned := range append(children, person) {
			if err := requireNoRequest(ctx, tx, by.Org, concerned); err != nil {
				return err
			}
		}
	}
	return nil
}

func requireNoRequest(ctx context.Context, tx *db.Tx, place access.Place, child roster.Brief) error {
	r, err := loadRequest(ctx, tx, place, child)
	if err != nil {
		return err
	}
	if r.isOpen() {
		return fault.New(fault.Conflict,
			"A guardian has asked to delete the record of {child}. Settle that on their privacy page, and then merge.",
			msg.Text("child", child.Name))
	}
	// Only objections are left, so no stale answer can take the place of one.
	return r.close(ctx, tx)
}
