package org

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/google/uuid"

	"muster/internal/core/org/orgdb"
	"muster/internal/infra/db"
)

var councilFiller = strings.Fields("council the of girl boy scout scouts scouting bsa gs inc")

// councilKey lets "Central Illinois" and "Girl Scouts of Central Illinois" be one council.
func councilKey(name string) string {
	words := slices.DeleteFunc(strings.Fields(searchWords(name)), func(word string) bool { return slices.Contains(councilFiller, word) })
	return cmp.Or(strings.Join(words, " "), searchWords(name))
}

// Councils lists the names of a program's councils, for anyone.
func (s *Service) Councils(ctx context.Context, program string) ([]string, error) {
	return db.Get(ctx, s.db, db.Scope{}, func(tx *db.Tx) (names []string, err error) {
		found, err := FindProgram(ctx, tx, "organization", program)
		if err != nil {
			return nil, err
		}
		rows, err := orgdb.New(tx).NetworksUnder(ctx, found.ID)
		for _, r := range rows {
			names = append(names, r.Name)
		}
		return names, err
	})
}

// FindCouncil returns the ID of the program's council with this name, or zero.
func FindCouncil(ctx context.Context, tx *db.Tx, program uuid.UUID, name string) (uuid.UUID, error) {
	rows, err := orgdb.New(tx).NetworksUnder(ctx, program)
	for _, r := range rows {
		if councilKey(r.Name) == councilKey(name) {
			return r.ID, nil
		}
	}
	return uuid.Nil, err
}

// EnsureCouncil is FindCouncil that makes a missing one. It needs the system scope.
func EnsureCouncil(ctx context.Context, tx *db.Tx, program uuid.UUID, name, zone string) (uuid.UUID, error) {
	id, err := FindCouncil(ctx, tx, program, name)
	if err != nil || id != uuid.Nil {
		return id, err
	}
	id = db.NewID()
	if _, err := Insert(ctx, tx, id, Seed{Kind: "council", Details: Details{Name: name, TimeZone: zone}}); err != nil {
		return id, err
	}
	return id, Attach(ctx, tx, id, program, db.SharesCounts, false)
}

// Namesake is a unit that already has a number in a council.
type Namesake struct {
	Exists bool `json:"exists"`
	// NewCouncil is set if the program has no council by the name given.
	NewCouncil bool `json:"new_council"`
	// UnitID is given only for a listed unit.
	UnitID *uuid.UUID `json:"unit_id"`
}

// FindNamesake looks for a unit with this number under the named council, or in the same town.
func FindNamesake(ctx context.Context, tx *db.Tx, program uuid.UUID, council string, unit Seed) (Namesake, error) {
	councilID, err := FindCouncil(ctx, tx, program, council)
	if err != nil {
		return Namesake{}, err
	}
	row, err := orgdb.New(tx).UnitByNumber(ctx, orgdb.UnitByNumberParams{ProgramID: program, CouncilID: councilID, Number: unit.Number, Zip: unit.Zip, City: unit.City, State: unit.State})
	if row.Listed {
		return Namesake{Exists: true, UnitID: &row.ID, NewCouncil: councilID == uuid.Nil}, nil
	}
	return Namesake{Exists: err == nil, NewCouncil: councilID == uuid.Nil}, db.OrMissing(err, nil)
}
