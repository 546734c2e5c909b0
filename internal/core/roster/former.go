package roster

import (
	"context"

	"github.com/google/uuid"

	"muster/internal/core/roster/rosterdb"
	"muster/internal/infra/db"
)

// rememberFormerID makes an organization's stored messages that name someone by another ID follow this record,
// and be erased with it.
func (r record) rememberFormerID(ctx context.Context, tx *db.Tx, former uuid.UUID) error {
	return rosterdb.New(tx).RememberFormerID(ctx, rosterdb.RememberFormerIDParams{
		OrgID: r.OrgID, PersonID: r.ID, FormerID: former,
	})
}
