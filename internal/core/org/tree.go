package org

import (
	"context"

	"github.com/google/uuid"

	"muster/internal/core/org/orgdb"
	"muster/internal/infra/db"
)

// Attach puts an organization that has no parent, and all below it, under one.
func Attach(ctx context.Context, tx *db.Tx, id, parent uuid.UUID, shares db.Sharing) error {
	q := orgdb.New(tx)
	if err := q.SetParent(ctx, orgdb.SetParentParams{ID: id, ParentID: db.Nullable(parent), Shares: int32(shares)}); err != nil {
		return err
	}
	return q.Graft(ctx, orgdb.GraftParams{ID: id, ParentID: parent, Shares: int32(shares)})
}
