package imports

import (
	"context"

	"github.com/google/uuid"

	"muster/internal/feature/imports/importsdb"
	"muster/internal/infra/db"
)

// Sweep deletes the files and the undo data that have expired.
func (s *Service) Sweep(ctx context.Context) error {
	orgs, err := db.ReadResult(ctx, s.db, db.System(), func(tx *db.Tx) ([]uuid.UUID, error) {
		return importsdb.New(tx).OrgsWithExpired(ctx, tx.Now())
	})
	if err != nil {
		return err
	}
	return s.db.WriteEach(ctx, orgs, func(tx *db.Tx, org uuid.UUID) error {
		expired, err := importsdb.New(tx).Expired(ctx, importsdb.ExpiredParams{OrgID: org, Now: tx.Now()})
		if err != nil {
			return err
		}
		for _, row := range expired {
			if err := s.forget(ctx, tx, org, row.ID, row.FileKey); err != nil {
				return err
			}
		}
		return nil
	})
}
