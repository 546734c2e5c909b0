package notify

import (
	"context"
	"strings"

	"github.com/google/uuid"

	"muster/internal/core/notify/notifydb"
	"muster/internal/infra/db"
	"muster/internal/infra/msg"
)

// fellows are the present names of those who share a roster with a reader.
type fellows map[fellow]string

// fellow is a person or an account in one organization.
type fellow struct{ org, id uuid.UUID }

// loadFellows uses the system scope, because one inbox holds notices from several organizations.
func loadFellows(ctx context.Context, tx *db.Tx, reader uuid.UUID, ids []uuid.UUID) (fellows, error) {
	names := fellows{}
	err := tx.Within(ctx, db.System(), func() error {
		rows, err := notifydb.New(tx).Fellows(ctx, notifydb.FellowsParams{Reader: reader, Ids: db.IDList(ids)})
		if err != nil {
			return err
		}
		for _, row := range rows {
			names[fellow{org: row.OrgID, id: row.NamedID}] = strings.TrimSpace(row.FirstName + " " + row.LastName)
		}
		return nil
	})
	return names, err
}

// in renames the people in one organization's notice. Anyone else keeps the name that they had when it was
// written, so that someone who was removed does not learn a new one.
func (f fellows) in(org uuid.UUID) msg.Rewrite {
	return msg.Rename(func(who msg.Party) string {
		if name, found := f[fellow{org: org, id: who.ID}]; found {
			return name
		}
		return who.Name
	})
}
