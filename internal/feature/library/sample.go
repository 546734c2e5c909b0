package library

import (
	"context"

	"github.com/google/uuid"

	"muster/internal/feature/library/librarydb"
	"muster/internal/infra/db"
)

// AddSample gives a new organization an item for members, of the kind with this key.
func AddSample(ctx context.Context, tx *db.Tx, orgID uuid.UUID, key, title, body string) error {
	content := Content{Title: title, Body: body, Links: []Link{}, Passages: []string{}}
	return librarydb.New(tx).SaveOrgItem(ctx, librarydb.SaveOrgItemParams{
		OrgID:   orgID,
		ID:      db.NewID(),
		Kind:    key,
		Content: db.ToJSON(content),
		Sample:  true,
	})
}

// DeleteSamples removes the sample items that were never edited.
func DeleteSamples(ctx context.Context, tx *db.Tx, orgID uuid.UUID) error {
	return librarydb.New(tx).DeleteSamples(ctx, orgID)
}
