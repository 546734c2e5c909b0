package trip

import (
	"context"

	"github.com/google/uuid"

	"muster/internal/feature/trip/tripdb"
	"muster/internal/infra/db"
)

// discardReplacedFiles deletes the file of each of a person's documents that a newer one has replaced.
func (s *Service) discardReplacedFiles(ctx context.Context, tx *db.Tx, orgID, personID uuid.UUID) error {
	q := tripdb.New(tx)
	replaced, err := q.ReplacedFiles(ctx, tripdb.ReplacedFilesParams{OrgID: orgID, PersonID: personID})
	if err != nil {
		return err
	}
	for _, d := range replaced {
		if err := s.files.Discard(ctx, tx, d.FileKey); err != nil {
			return err
		}
		if err := q.ForgetFile(ctx, tripdb.ForgetFileParams{OrgID: orgID, ID: d.ID}); err != nil {
			return err
		}
	}
	return nil
}

// discardFilesOf deletes every file that was sent for some requirements, which are about to be deleted.
func (s *Service) discardFilesOf(ctx context.Context, tx *db.Tx, orgID uuid.UUID, requirements ...Requirement) error {
	ids := make([]uuid.UUID, len(requirements))
	for i, r := range requirements {
		ids[i] = r.ID
	}
	keys, err := tripdb.New(tx).FilesOf(ctx, tripdb.FilesOfParams{OrgID: orgID, Requirements: db.IDList(ids)})
	if err != nil {
		return err
	}
	return s.files.Discard(ctx, tx, keys...)
}
