package audit

import (
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/google/uuid"

	"muster/internal/core/audit/auditdb"
	"muster/internal/infra/db"
)

// Names are what the people and accounts in one organization's logs are called now, by the ID that was logged.
type Names map[uuid.UUID]KnownPerson

// KnownPerson is someone whose present name is known.
type KnownPerson struct {
	Name string
	// PersonID is zero for someone who is not on the roster.
	PersonID uuid.UUID
}

// Of is someone's present name or, lacking one, the name that was logged.
func (n Names) Of(who Party) string {
	if known, found := n[who.ID]; found {
		return known.Name
	}
	return who.Name
}

// LoadNames finds each person or account on the roster or, failing that, by their account. It takes two queries.
// The IDs must come from the organization's own logs, as accounts are read past the fence.
func LoadNames(ctx context.Context, tx *db.Tx, orgID uuid.UUID, ids []uuid.UUID) (Names, error) {
	// Any ID may be that of an account, until a record says otherwise.
	accountOf := map[uuid.UUID]uuid.UUID{}
	for _, id := range ids {
		accountOf[id] = id
	}
	q := auditdb.New(tx)
	records, err := q.Records(ctx, auditdb.RecordsParams{OrgID: orgID, Ids: listOf(accountOf)})
	if err != nil {
		return nil, err
	}
	names := Names{}
	for _, r := range records {
		if r.EndedAt.Valid {
			accountOf[r.NamedID] = r.AccountID.UUID
			continue
		}
		names[r.NamedID] = KnownPerson{Name: strings.TrimSpace(r.FirstName + " " + r.LastName), PersonID: r.ID}
		delete(accountOf, r.NamedID)
	}
	accounts, err := accountNames(ctx, tx, orgID, listOf(accountOf))
	if err != nil {
		return nil, err
	}
	for id, account := range accountOf {
		if name, found := accounts[account]; found {
			names[id] = KnownPerson{Name: name}
		}
	}
	return names, nil
}

func accountNames(ctx context.Context, tx *db.Tx, orgID uuid.UUID, ids string) (map[uuid.UUID]string, error) {
	names := map[uuid.UUID]string{}
	err := tx.Within(ctx, db.System(), func() error {
		rows, err := auditdb.New(tx).AccountNames(ctx, auditdb.AccountNamesParams{OrgID: orgID, Ids: ids})
		if err != nil {
			return err
		}
		for _, row := range rows {
			if row.Name != "" {
				names[row.ID] = row.Name
			}
		}
		return nil
	})
	return names, err
}

func listOf(accountOf map[uuid.UUID]uuid.UUID) string {
	return db.IDList(slices.Collect(maps.Values(accountOf)))
}
