package safety

import (
	"context"
	"slices"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/roster"
	"muster/internal/feature/trip"
	"muster/internal/infra/clock"
	"muster/internal/infra/db"
	"muster/internal/infra/fault"
	"muster/internal/infra/msg"
)

// The emergency sheet opens this many days before a trip, and closes this many after.
const (
	sheetBefore = 3
	sheetAfter  = 1
)

// SheetDays are the days on which a trip's emergency sheet opens.
func SheetDays(t trip.Trip) access.Span {
	return access.Span{StartsOn: clock.AddDays(t.StartsOn, -sheetBefore), EndsOn: clock.AddDays(t.EndsOn, sheetAfter)}
}

// Sheet is the emergency sheet that a trip's leaders carry: who is going, and whom to call.
type Sheet struct {
	Trip    trip.Trip  `json:"trip"`
	People  []Traveler `json:"people" nullable:"false"`
	Partial bool       `json:"partial" doc:"Whether others are going, whom a steward does not see."`
}

// sheetPart is whom one reader sees on a sheet.
type sheetPart struct {
	// led are those whom they see as a leader, and family the rest of their own family.
	led, family []roster.Brief
	partial     bool
}

// going lists those who have a place.
func going(roll trip.Detail) []roster.Brief {
	var people []roster.Brief
	for _, p := range roll.People {
		if p.Status == trip.Going {
			people = append(people, p.Brief)
		}
	}
	return people
}

// partOfSheet is the one rule for who may open a sheet today, and how much of it.
func partOfSheet(ctx context.Context, tx *db.Tx, st access.Standing, roll trip.Detail) (sheetPart, error) {
	part, err := partFor(ctx, tx, st, going(roll))
	if err != nil {
		return part, err
	}
	days := SheetDays(roll.Trip)
	if !days.Includes(st.Org.Today(tx.Now())) {
		return part, fault.New(fault.Conflict,
			"The emergency sheet for {trip} opens only from {day} through {last_day}.",
			msg.Text("trip", roll.Name),
			msg.Date("day", days.StartsOn),
			msg.Date("last_day", days.EndsOn))
	}
	return part, nil
}

func partFor(ctx context.Context, tx *db.Tx, st access.Standing, people []roster.Brief) (sheetPart, error) {
	if err := st.RequireCleared(); err != nil {
		return sheetPart{}, err
	}
	isGoing := roster.Has(people, st.PersonID)
	if st.Can(trip.SeeTrips) || (isGoing && st.Can(access.ViewPeople)) {
		return sheetPart{led: people}, nil
	}
	if !isGoing || !st.Can(access.StewardGroups) {
		return sheetPart{}, fault.New(fault.Forbidden, "The emergency sheet is for this trip's leaders.")
	}
	stewarded, err := roster.Stewarded(ctx, tx, st)
	if err != nil {
		return sheetPart{}, err
	}
	family, err := roster.Family(ctx, tx, st)
	if err != nil {
		return sheetPart{}, err
	}
	var part sheetPart
	for _, p := range people {
		switch {
		case p.ID != st.PersonID && slices.Contains(stewarded, p.ID):
			part.led = append(part.led, p)
		case roster.Has(family, p.ID):
			part.family = append(part.family, p)
		default:
			part.partial = true
		}
	}
	if len(part.led) == 0 {
		return sheetPart{}, fault.New(fault.Forbidden,
			"Nobody in the groups that you steward is going on this trip, so its emergency sheet is closed to you.")
	}
	return part, nil
}

// Sheet opens the emergency sheet around the trip's dates, to those who run trips and to leaders who are going.
func (s *Service) Sheet(ctx context.Context, a access.Actor, slug string, id uuid.UUID) (Sheet, error) {
	read := func(tx *db.Tx, st access.Standing) (Sheet, roster.Seen, error) {
		sheet, err := openSheet(ctx, tx, st, id)
		if err != nil {
			return Sheet{}, roster.Seen{}, err
		}
		seen := roster.Seen{What: msg.New("opened the emergency sheet for {trip}", msg.Text("trip", sheet.Trip.Name))}
		for _, p := range sheet.People {
			seen.People = append(seen.People, p.ID)
		}
		return sheet, seen, nil
	}
	return roster.ReadLogged(ctx, s.db, a, slug, access.Belong, read)
}

func openSheet(ctx context.Context, tx *db.Tx, st access.Standing, id uuid.UUID) (Sheet, error) {
	roll, err := trip.LoadGrid(ctx, tx, st.Org, id)
	if err != nil {
		return Sheet{}, err
	}
	part, err := partOfSheet(ctx, tx, st, roll)
	if err != nil {
		return Sheet{}, err
	}
	people := slices.Concat(part.led, part.family)
	rows, err := loadContacts(ctx, tx, st.Org.ID, people)
	if err != nil {
		return Sheet{}, err
	}
	// As a parent they see only their own numbers. The child's record may hold those of another guardian.
	rows = slices.DeleteFunc(rows, func(r contactRow) bool {
		return roster.Has(part.family, r.ForID) && r.ID != st.PersonID
	})
	return Sheet{Trip: roll.Trip, People: travelers(people, rows), Partial: part.partial}, nil
}

// SheetOpens reports whether Sheet would answer, without showing or logging anything.
func (s *Service) SheetOpens(ctx context.Context, a access.Actor, slug string, t trip.Trip) (bool, error) {
	opens := func(tx *db.Tx, st access.Standing) (bool, error) {
		// Most callers are families, for whom this avoids loading everyone on the trip.
		if !st.Can(access.SeePeople) || !SheetDays(t).Includes(st.Org.Today(tx.Now())) {
			return false, nil
		}
		roll, err := trip.LoadGrid(ctx, tx, st.Org, t.ID)
		if err != nil {
			return false, err
		}
		_, err = partOfSheet(ctx, tx, st, roll)
		if fault.Is(err, fault.Internal) {
			return false, err
		}
		return err == nil, nil
	}
	return access.Read(ctx, s.db, a.OpenToStudents(), slug, access.Belong, opens)
}
