package roster

import (
	"context"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/infra/db"
)

// Hooks are what the features above do when the roster changes. Each runs in the change's own transaction.
type Hooks struct {
	// BeforeMerge runs while the two records are still apart.
	BeforeMerge []MergeHook
	// AfterMerge runs once every row of the other record belongs to the kept one.
	AfterMerge []MergeHook
}

// MergeHook is told which record a merge keeps, and which it takes in.
type MergeHook func(ctx context.Context, tx *db.Tx, by access.Standing, kept, other uuid.UUID) error
