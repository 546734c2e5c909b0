package org

import (
	"context"
	"slices"
	"strings"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/audit"
	"muster/internal/core/org/orgdb"
	"muster/internal/infra/db"
	"muster/internal/infra/fault"
	"muster/internal/infra/input"
	"muster/internal/infra/msg"
)

const maxPrograms = 200

// Program is a scouting program as the platform admin edits it.
type Program struct {
	Name     string `json:"name" doc:"Required."`
	UnitKind string `json:"unit_kind" doc:"Required. troop, pack or crew."`
	Listed   bool   `json:"listed" doc:"Whether it is offered."`
}

var firstPrograms = []Program{
	{Name: "Girl Scouts USA", UnitKind: "troop", Listed: true},
	{Name: "Scouts BSA", UnitKind: "troop", Listed: true},
	{Name: "Cub Scouts", UnitKind: "pack", Listed: true},
}

// SeedPrograms gives a new site its first programs, once. It needs the system scope.
func SeedPrograms(ctx context.Context, tx *db.Tx) error {
	const done = "programs_seeded"
	if seeded, err := Setting(ctx, tx, done, ""); err != nil || seeded != "" {
		return err
	}
	for _, p := range firstPrograms {
		if err := p.insert(ctx, tx, db.NewID()); err != nil {
			return err
		}
	}
	return SetSetting(ctx, tx, done, "yes")
}

func (p Program) insert(ctx context.Context, tx *db.Tx, id uuid.UUID) error {
	_, err := Insert(ctx, tx, id, Seed{
		Kind:     "program",
		UnitKind: p.UnitKind,
		Details:  Details{Name: p.Name, Listed: p.Listed, TimeZone: "America/New_York"},
	})
	return err
}

func loadPrograms(ctx context.Context, tx *db.Tx, unlistedToo bool) (programs []Network, err error) {
	rows, err := orgdb.New(tx).Programs(ctx)
	if err != nil {
		return nil, err
	}
	for _, r := range rows {
		if r.Listed || unlistedToo {
			programs = append(programs, toNetwork(orgdb.NetworksRow(r)))
		}
	}
	return programs, nil
}

// Programs lists the programs on offer, for anyone.
func (s *Service) Programs(ctx context.Context) ([]Network, error) {
	return db.ReadResult(ctx, s.db, db.Scope{}, func(tx *db.Tx) ([]Network, error) {
		return loadPrograms(ctx, tx, false)
	})
}

// AllPrograms also lists those that are not offered, for the platform admin.
func (s *Service) AllPrograms(ctx context.Context, a access.Actor) ([]Network, error) {
	return access.ReadPlatform(ctx, s.db, a, func(tx *db.Tx) ([]Network, error) { return loadPrograms(ctx, tx, true) })
}

// otherNames maps what families call the first programs to their official names.
var otherNames = strings.NewReplacer("gsusa", "girlscouts", "brownies", "girlscouts", "daisies", "girlscouts",
	"boyscouts", "scoutsbsa", "scoutingamerica", "scoutsbsa")

// NameMatches reports whether typed is a part of a program's or council's name, or another name for it.
func NameMatches(name, typed string) bool {
	squeeze := func(text string) string { return strings.ReplaceAll(input.Fold(text), " ", "") }
	return strings.Contains(squeeze(name), otherNames.Replace(squeeze(typed)))
}

// FindProgram finds a program on offer by its ID, its name, or a part of its name that no other has.
func FindProgram(ctx context.Context, tx *db.Tx, field, typed string) (Network, error) {
	programs, err := loadPrograms(ctx, tx, false)
	if err != nil {
		return Network{}, err
	}
	var names []string
	var partial []Network
	for _, p := range programs {
		if p.ID.String() == typed || input.Fold(p.Name) == input.Fold(typed) {
			return p, nil
		}
		names = append(names, p.Name)
		if input.Fold(typed) != "" && NameMatches(p.Name, typed) {
			partial = append(partial, p)
		}
	}
	if len(partial) != 1 {
		return Network{}, fault.OnField(fault.Invalid, field,
			"Choose one of these programs: {names}.", msg.Text("names", strings.Join(names, ", ")))
	}
	return partial[0], nil
}

// SaveProgram edits a program, or with a zero ID adds one, and returns its ID.
func (s *Service) SaveProgram(ctx context.Context, a access.Actor, id uuid.UUID, p Program) (uuid.UUID, error) {
	return access.WritePlatformResult(ctx, s.db, a, func(tx *db.Tx) (uuid.UUID, error) {
		programs, err := loadPrograms(ctx, tx, true)
		if err != nil {
			return id, err
		}
		if id != uuid.Nil && !slices.ContainsFunc(programs, func(n Network) bool { return n.ID == id }) {
			return id, ErrNoSuchProgram
		}
		var check input.Check
		p.Name = check.Line("name", "the program's name", p.Name, input.MaxName)
		if slices.ContainsFunc(programs, func(n Network) bool {
			return n.ID != id && input.Fold(n.Name) == input.Fold(p.Name)
		}) {
			check.Fail("name", "There is already a program with that name.")
		}
		if id == uuid.Nil && len(programs) >= maxPrograms {
			check.Fail("name",
				"A site can have {limit} programs. Rename one that is not in use.", msg.Number("limit", maxPrograms))
		}
		kind, err := PickKind(ctx, tx, "unit_kind", p.UnitKind, func(k Kind) bool { return k.Numbered })
		if err := fault.Join(check.Err(), err); err != nil {
			return id, err
		}
		saved := id
		p.UnitKind = kind.Key
		if id == uuid.Nil {
			saved = db.NewID()
			err = p.insert(ctx, tx, saved)
		} else {
			err = p.update(ctx, tx, id)
		}
		if err != nil {
			return id, err
		}
		return saved, audit.Record(ctx, tx, saved, a.Party(), audit.Event{
			Action:  "program.saved",
			Summary: msg.New("{actor} saved the program {subject}"),
			Subject: audit.Party{ID: saved, Name: p.Name},
		})
	})
}

// ErrNoSuchProgram answers an ID that is not a program's.
var ErrNoSuchProgram = fault.New(fault.NotFound, "That program was not found.")

func (p Program) update(ctx context.Context, tx *db.Tx, id uuid.UUID) error {
	o, err := Load(ctx, tx, id)
	if err != nil {
		return err
	}
	o.Name, o.Listed = p.Name, p.Listed
	if err := o.Details().save(ctx, tx, id); err != nil {
		return err
	}
	return orgdb.New(tx).SetUnitKind(ctx, orgdb.SetUnitKindParams{ID: id, UnitKind: p.UnitKind})
}
