package safety

import (
	"context"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/roster"
	"muster/internal/feature/safety/safetydb"
	"muster/internal/infra/db"
)

// carryWithdrawals follows a transfer. A consent was given to one organization and stays there, but a withdrawal
// holds in the new one too, until a guardian consents again.
func carryWithdrawals(ctx context.Context, tx *db.Tx, a roster.Arrival, to access.Place, newID uuid.UUID) error {
	q := safetydb.New(tx)
	consents, err := q.Consents(ctx, safetydb.ConsentsParams{OrgID: a.From.ID, ChildID: a.ID})
	if err != nil {
		return err
	}
	carried := map[string]bool{}
	// They come newest first, and the newest withdrawal of each kind is enough.
	for _, consent := range consents {
		if !consent.RevokedAt.Valid || carried[consent.Kind] {
			continue
		}
		carried[consent.Kind] = true
		err := q.AddWithdrawal(ctx, safetydb.AddWithdrawalParams{
			OrgID:     to.ID,
			ID:        db.NewID(),
			ChildID:   newID,
			Kind:      consent.Kind,
			RevokedAt: consent.RevokedAt.Time,
			RevokedBy: "a guardian or leader in " + a.From.Name,
		})
		if err != nil {
			return err
		}
	}
	// A child who comes back to an earlier record must not find an earlier consent there.
	return q.RevokeSuperseded(ctx, safetydb.RevokeSupersededParams{OrgID: to.ID, ChildID: newID, Now: tx.Now()})
}

// keepWithdrawals follows a merge. A consent on one record does not outlast a later withdrawal on the other.
func keepWithdrawals(ctx context.Context, tx *db.Tx, by access.Standing, kept, _ uuid.UUID) error {
	query := safetydb.RevokeSupersededParams{OrgID: by.Org.ID, ChildID: kept, Now: tx.Now()}
	return safetydb.New(tx).RevokeSuperseded(ctx, query)
}
