// Package duplicate suggests pairs of records in one organization that may be one person.
package duplicate

import (
	"bytes"
	"context"
	"slices"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/audit"
	"muster/internal/core/roster"
	"muster/internal/feature/duplicate/duplicatedb"
	"muster/internal/infra/db"
	"muster/internal/infra/fault"
	"muster/internal/infra/msg"
	"muster/internal/infra/paging"
)

// Service holds the use cases for duplicates. The merge itself is the roster's.
type Service struct{ db *db.DB }

// New makes the service.
func New(d *db.DB) *Service { return &Service{db: d} }

// Pair is two records that may be one person.
type Pair struct {
	Person  roster.Person `json:"person" doc:"The one to keep: that with a sign-in, or else the older."`
	Other   roster.Person `json:"other"`
	Reasons []string      `json:"reasons"`
}

// maxPairs is more than anyone settles at once. More pairs appear as these are settled.
const maxPairs = paging.MaxLimit / 2

// key is the same for a pair in either order.
func key(a, b uuid.UUID) [2]uuid.UUID {
	if bytes.Compare(a[:], b[:]) > 0 {
		a, b = b, a
	}
	return [2]uuid.UUID{a, b}
}

// List suggests up to 100 pairs, the likeliest first.
func (s *Service) List(ctx context.Context, a access.Actor, slug string) ([]Pair, error) {
	return access.Read(ctx, s.db, a, slug, access.MovePeople, func(tx *db.Tx, st access.Standing) ([]Pair, error) {
		all, err := roster.LoadAll(ctx, tx, st.Org.ID)
		if err != nil {
			return nil, err
		}
		rows, err := duplicatedb.New(tx).Dismissed(ctx, st.Org.ID)
		if err != nil {
			return nil, err
		}
		settled := map[[2]uuid.UUID]bool{}
		for _, r := range rows {
			settled[key(r.PersonID, r.OtherID)] = true
		}
		found := likelyPairs(all, settled, st.Org.Today(tx.Now()))
		ids := []uuid.UUID{}
		for _, f := range found {
			ids = append(ids, f.keep.ID, f.other.ID)
		}
		people, err := roster.Search(ctx, tx, st, paging.Query{Limit: paging.MaxLimit}, roster.AnyAge, ids)
		if err != nil {
			return nil, err
		}
		pairs := make([]Pair, 0, len(found))
		for _, f := range found {
			keep := slices.IndexFunc(people.Items, func(p roster.Person) bool { return p.ID == f.keep.ID })
			other := slices.IndexFunc(people.Items, func(p roster.Person) bool { return p.ID == f.other.ID })
			if keep >= 0 && other >= 0 {
				pairs = append(pairs, Pair{Person: people.Items[keep], Other: people.Items[other], Reasons: f.reasons})
			}
		}
		return pairs, nil
	})
}

// Dismiss records that two records are two people, so that they are not suggested again.
func (s *Service) Dismiss(ctx context.Context, a access.Actor, slug string, id, otherID uuid.UUID) error {
	return access.Write(ctx, s.db, a, slug, access.MovePeople, func(tx *db.Tx, st access.Standing) error {
		person, err := roster.Find(ctx, tx, st.Org, id)
		if err != nil {
			return err
		}
		_, err = roster.Find(ctx, tx, st.Org, otherID)
		if err != nil {
			return err
		}
		if id == otherID {
			return fault.OnField(fault.Invalid, "other", "Choose two different records.")
		}
		pair := key(id, otherID)
		err = duplicatedb.New(tx).Dismiss(ctx, duplicatedb.DismissParams{
			OrgID:    st.Org.ID,
			PersonID: pair[0],
			OtherID:  pair[1],
		})
		if err != nil {
			return err
		}
		return st.Record(ctx, tx, audit.Event{
			Action:  "duplicate.dismissed",
			Summary: msg.New("{actor} said that {subject} and a similar record are two people"),
			Subject: audit.Party{ID: id, Name: person.Name},
		})
	})
}
