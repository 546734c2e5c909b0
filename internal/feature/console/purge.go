package console

import (
	"context"
	"slices"

	"github.com/google/uuid"

	"muster/internal/feature/console/consoledb"
	"muster/internal/infra/db"
)

// Purge deletes, with everything in them, the organizations whose grace period has ended.
func (s *Service) Purge(ctx context.Context) error {
	due, err := db.ReadResult(ctx, s.db, db.System(), func(tx *db.Tx) ([]uuid.UUID, error) {
		return consoledb.New(tx).DueForDeletion(ctx, tx.Now())
	})
	if err != nil {
		return err
	}
	return db.EachOrg(ctx, due, func(id uuid.UUID) error {
		return s.db.Write(ctx, db.System().Exclusive(), func(tx *db.Tx) error { return s.purge(ctx, tx, id) })
	})
}

func (s *Service) purge(ctx context.Context, tx *db.Tx, id uuid.UUID) error {
	if err := tx.Lock(ctx, id); err != nil {
		return err
	}
	q := consoledb.New(tx)
	due, err := q.DueForDeletion(ctx, tx.Now())
	if err != nil {
		return err
	}
	if !slices.Contains(due, id) {
		// It was restored after it was listed.
		return nil
	}
	for _, table := range db.Tables() {
		if table.Fence == db.Personal || table.Fence == db.Global {
			continue
		}
		if err := s.files.DiscardOfRows(ctx, tx, table, "org_id = $1", id); err != nil {
			return err
		}
	}
	if err := q.DeleteAssignments(ctx, id); err != nil {
		return err
	}
	mention := "%" + id.String() + "%"
	if err := q.DeleteMail(ctx, mention); err != nil {
		return err
	}
	if err := q.DeleteTexts(ctx, mention); err != nil {
		return err
	}
	// Consents go first. Each refers to its guardian, whom PostgreSQL's cascade may delete before the child.
	if err := q.DeleteConsents(ctx, id); err != nil {
		return err
	}
	return q.DeleteOrg(ctx, id)
}
