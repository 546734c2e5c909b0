package notify

import (
	"context"
	"strings"

	"github.com/google/uuid"

	"muster/internal/core/notify/notifydb"
	"muster/internal/infra/db"
	"muster/internal/infra/msg"
)

// currentNames are the present names of those who share a roster with a reader.
type currentNames map[nameKey]string

// nameKey is a person or an account in one organization.
type nameKey struct{ org, id uuid.UUID }

// loadCurrentNames uses the system scope, because one inbox holds notices from several organizations.
func loadCurrentNames(ctx context.Context, tx *db.Tx, reader uuid.UUID, ids []uuid.UUID) (currentNames, error) {
	names := currentNames{}
	err := tx.Within(ctx, db.System(), func() error {
		rows, err := notifydb.New(tx).Fellows(ctx, notifydb.FellowsParams{Reader: reader, Ids: db.IDList(ids)})
		if err != nil {
			return err
		}
		for _, row := range rows {
			names[nameKey{org: row.OrgID, id: row.NamedID}] = strings.TrimSpace(row.FirstName + " " + row.LastName)
		}
		return nil
	})
	return names, err
}

// in renames the people in one organization's notice. Anyone else keeps the name that they had when it was
// written, so that someone who was removed does not learn a new one.
func (f currentNames) in(org uuid.UUID) msg.Rewrite {
	return msg.Rename(func(who msg.Party) string {
		if name, found := f[nameKey{org: org, id: who.ID}]; found {
			return name
		}
		return who.Name
	})
}
