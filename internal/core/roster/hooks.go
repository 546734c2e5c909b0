package roster

import (
	"context"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/infra/db"
)

// Hooks are what one feature does when the roster changes. Each is optional, and runs in the change's own transaction.
type Hooks struct {
	// BeforeMerge runs while the two records are still apart.
	BeforeMerge MergeHook
	// AfterMerge runs once every row of the other record belongs to the kept one.
	AfterMerge MergeHook
	// JoinedOrLinked runs when someone with an account has come onto the roster, or has become a guardian.
	JoinedOrLinked func(ctx context.Context, tx *db.Tx, by access.Standing, person Brief) error
	// GuardianRemoved runs when a leader takes a guardian from a child, or takes that guardian off the roster.
	GuardianRemoved func(ctx context.Context, tx *db.Tx, place access.Place, child, guardian Brief) error
	// Left runs when someone's membership has ended.
	Left func(ctx context.Context, tx *db.Tx, place access.Place, person Brief) error
	// Copied runs when someone who transfers has their record in the new organization.
	Copied func(ctx context.Context, tx *db.Tx, a Arrival, to access.Place, newID uuid.UUID) error
}

// MergeHook is told which record a merge keeps, and which it takes in.
type MergeHook func(ctx context.Context, tx *db.Tx, by access.Standing, kept, other uuid.UUID) error

func (s *Service) runJoinedOrLinked(ctx context.Context, tx *db.Tx, by access.Standing, person Brief) error {
	if !person.AccountID.Valid {
		return nil
	}
	for _, hooks := range s.hooks {
		if hooks.JoinedOrLinked == nil {
			continue
		}
		if err := hooks.JoinedOrLinked(ctx, tx, by, person); err != nil {
			return err
		}
	}
	return nil
}

// AddHooks is called while the application is wired. Hooks run in the order in which they were added.
func (s *Service) AddHooks(hooks Hooks) { s.hooks = append(s.hooks, hooks) }
