package money

import (
	"context"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/feature/money/moneydb"
	"muster/internal/infra/db"
)

// Sweep tells the treasurers of the duplicate charges that an upgrade found, as a migration can send no notice.
func (s *Service) Sweep(ctx context.Context) error {
	orgs, err := db.ReadResult(ctx, s.db, db.System(), func(tx *db.Tx) ([]uuid.UUID, error) {
		return moneydb.New(tx).OrgsWithUntoldDecisions(ctx)
	})
	if err != nil {
		return err
	}
	return s.db.WriteEach(ctx, orgs, func(tx *db.Tx, org uuid.UUID) error { return s.askAboutUntold(ctx, tx, org) })
}

// askAboutUntold asks each question afresh, which gives its decision a new ID and so marks it as told.
func (s *Service) askAboutUntold(ctx context.Context, tx *db.Tx, orgID uuid.UUID) error {
	place, err := access.LoadPlace(ctx, tx, orgID)
	if err != nil {
		return err
	}
	if place.Status != access.Active {
		return nil
	}
	untold, err := moneydb.New(tx).UntoldDecisions(ctx, orgID)
	if err != nil {
		return err
	}
	for _, d := range untold {
		a, err := Load(ctx, tx, place, d.PersonID)
		if err != nil {
			return err
		}
		charge, err := a.Entry(d.ID)
		if err != nil {
			return err
		}
		if err := s.askAboutDuplicate(ctx, tx, place, byMuster, a, charge); err != nil {
			return err
		}
	}
	return nil
}
