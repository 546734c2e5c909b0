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
	rows, err := rosterdb.New(tx).ManyEvenIfEnded(ctx, rosterdb.ManyEvenIfEndedParams{
		Orgs: orgID.String(),
		Ids:  db.IDList(ids),
	})
	if err != nil {
		return nil, err
	}
	records := make([]record, len(rows))
	for i, r := range rows {
		records[i] = record(r)
	}
	slices.SortFunc(records, func(a, b record) int { return slices.Index(ids, a.ID) - slices.Index(ids, b.ID) })
	return records, nil
}

// FindEachEvenIfEnded is FindEvenIfEnded for many people. It leaves out any who were never on those rosters.
func FindEachEvenIfEnded(
	ctx context.Context,
	tx *db.Tx,
	places access.Places,
	ids []uuid.UUID,
) (map[uuid.UUID]Brief, error) {
	rows, err := rosterdb.New(tx).ManyEvenIfEnded(ctx, rosterdb.ManyEvenIfEndedParams{
		Orgs: orgList(places),
		Ids:  db.IDList(ids),
	})
	if err != nil {
		return nil, err
	}
	people := make(map[uuid.UUID]Brief, len(rows))
	for _, r := range rows {
		people[r.ID] = briefIn(tx, places, r)
	}
	return people, nil
}

// GuardiansOfEach is GuardiansOf for many children.
func GuardiansOfEach(
	ctx context.Context,
	tx *db.Tx,
	places access.Places,
	ids []uuid.UUID,
) (map[uuid.UUID][]Brief, error) {
	rows, err := rosterdb.New(tx).GuardiansOfMany(ctx, rosterdb.GuardiansOfManyParams{
		Orgs: orgList(places),
		Ids:  db.IDList(ids),
	})
	if err != nil {
		return nil, err
	}
	guardians := map[uuid.UUID][]Brief{}
	for _, r := range rows {
		if isChild(r.ChildBorn, r.SaidToBeChild, places[r.Person.OrgID].Today(tx.Now())) {
			guardians[r.ChildID] = append(guardians[r.ChildID], briefIn(tx, places, r.Person))
		}
	}
	return guardians, nil
}

// ChildrenOfEach is ChildrenOf for many guardians.
func ChildrenOfEach(
	ctx context.Context,
	tx *db.Tx,
	places access.Places,
	ids []uuid.UUID,
) (map[uuid.UUID][]Brief, error) {
	rows, err := rosterdb.New(tx).ChildrenOfMany(ctx, rosterdb.ChildrenOfManyParams{
		Orgs: orgList(places),
		Ids:  db.IDList(ids),
	})
	if err != nil {
		return nil, err
	}
	children := map[uuid.UUID][]Brief{}
	for _, r := range rows {
		if p := briefIn(tx, places, r.Person); p.Child {
			children[r.GuardianID] = append(children[r.GuardianID], p)
		}
	}
	return children, nil
}

func orgList(places access.Places) string { return db.IDList(slices.Collect(maps.Keys(places))) }

func briefIn(tx *db.Tx, places access.Places, r rosterdb.Person) Brief {
	return record(r).brief(places[r.OrgID].Today(tx.Now()))
}
