package roster

import (
	"context"
	"maps"
	"slices"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/roster/rosterdb"
	"muster/internal/infra/db"
)

// These load what a list needs of its people in one query, from one organization or several.

// loadEach loads one organization's records, in the order of ids.
func loadEach(ctx context.Context, tx *db.Tx, orgID uuid.UUID, ids []uuid.UUID) ([]record, error) {
	rows, err := rosterdb.New(tx).ManyEvenIfEnded(ctx, rosterdb.ManyEvenIfEndedParams{Orgs: orgID.String(), Ids: db.IDList(ids)})
	records := make([]record, len(rows))
	for i, r := range rows {
		records[i] = record(r)
	}
	slices.SortFunc(records, func(a, b record) int { return slices.Index(ids, a.ID) - slices.Index(ids, b.ID) })
	return records, err
}

// Formers is Former for many people. It leaves out any who were never on those rosters.
func Formers(ctx context.Context, tx *db.Tx, places access.Places, ids []uuid.UUID) (map[uuid.UUID]Brief, error) {
	rows, err := rosterdb.New(tx).ManyEvenIfEnded(ctx, rosterdb.ManyEvenIfEndedParams{Orgs: orgList(places), Ids: db.IDList(ids)})
	people := make(map[uuid.UUID]Brief, len(rows))
	for _, r := range rows {
		people[r.ID] = briefIn(tx, places, r)
	}
	return people, err
}

// GuardiansOfEach is GuardiansOf for many children.
func GuardiansOfEach(ctx context.Context, tx *db.Tx, places access.Places, ids []uuid.UUID) (map[uuid.UUID][]Brief, error) {
	rows, err := rosterdb.New(tx).GuardiansOfMany(ctx, rosterdb.GuardiansOfManyParams{Orgs: orgList(places), Ids: db.IDList(ids)})
	guardians := map[uuid.UUID][]Brief{}
	for _, r := range rows {
		if isChild(r.ChildBorn, r.SaidToBeChild, places[r.Person.OrgID].Today(tx.Now())) {
			guardians[r.ChildID] = append(guardians[r.ChildID], briefIn(tx, places, r.Person))
		}
	}
	return guardians, err
}

// ChildrenOfEach is ChildrenOf for many guardians.
func ChildrenOfEach(ctx context.Context, tx *db.Tx, places access.Places, ids []uuid.UUID) (map[uuid.UUID][]Brief, error) {
	rows, err := rosterdb.New(tx).ChildrenOfMany(ctx, rosterdb.ChildrenOfManyParams{Orgs: orgList(places), Ids: db.IDList(ids)})
	children := map[uuid.UUID][]Brief{}
	for _, r := range rows {
		if p := briefIn(tx, places, r.Person); p.Child {
			children[r.GuardianID] = append(children[r.GuardianID], p)
		}
	}
	return children, err
}

func orgList(places access.Places) string { return db.IDList(slices.Collect(maps.Keys(places))) }

func briefIn(tx *db.Tx, places access.Places, r rosterdb.Person) Brief {
	return record(r).brief(places[r.OrgID].Today(tx.Now()))
}
