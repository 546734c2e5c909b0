package safeguard

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/roster"
	"muster/internal/feature/safeguard/safeguarddb"
	"muster/internal/feature/trip"
	"muster/internal/infra/db"
	"muster/internal/infra/fault"
	"muster/internal/infra/input"
	"muster/internal/infra/msg"
)

// The emergency sheet opens this many days before a trip, and closes this many after.
const (
	sheetBefore = 3
	sheetAfter  = 1
)

// Contact is someone to ring.
type Contact struct {
	Name     string `json:"name"`
	Relation string `json:"relation"`
	Phone    string `json:"phone"`
}

// Traveller is someone with a place, and whom to ring about them.
type Traveller struct {
	roster.Brief
	Birthdate string    `json:"birthdate" doc:"A child's only."`
	Phone     string    `json:"phone"`
	Contacts  []Contact `json:"contacts" nullable:"false"`
}

func (t *Traveller) add(name, relation string, phones ...string) {
	for _, phone := range phones {
		if phone != "" && !slices.ContainsFunc(t.Contacts, func(c Contact) bool { return c.Phone == phone }) {
			t.Contacts = append(t.Contacts, Contact{name, relation, phone})
		}
	}
}

// travellers lists those who are going. A child's contacts are their guardians, their own, and their guardians'.
func travellers(ctx context.Context, tx *db.Tx, orgID uuid.UUID, roll trip.Detail) ([]Traveller, error) {
	list, place := []Traveller{}, map[uuid.UUID]int{}
	var ids []uuid.UUID
	for _, p := range roll.People {
		if p.Status == trip.Going {
			place[p.ID], ids, list = len(list), append(ids, p.ID), append(list, Traveller{Brief: p.Brief, Contacts: []Contact{}})
		}
	}
	rows, err := safeguarddb.New(tx).Contacts(ctx, safeguarddb.ContactsParams{OrgID: orgID, People: db.IDList(ids)})
	for _, guardiansFirst := range []bool{true, false} {
		for _, r := range rows {
			d, detailsErr := db.FromJSON[roster.Details](r.Details)
			t, own := &list[place[r.ForID]], r.ID == r.ForID
			switch err = errors.Join(err, detailsErr); {
			case !own && !t.Child:
			case guardiansFirst && !own:
				t.add(strings.TrimSpace(r.FirstName+" "+r.LastName), "Guardian", r.Phone, d.HomePhone)
			case guardiansFirst:
				if t.Phone = r.Phone; t.Child {
					t.Birthdate = r.Birthdate
				}
			case own:
				t.add(d.EmergencyName, d.EmergencyRelation, d.EmergencyPhone)
			default:
				t.add(d.EmergencyName, r.FirstName+"’s emergency contact", d.EmergencyPhone)
			}
		}
	}
	slices.SortFunc(list, func(x, y Traveller) int { return strings.Compare(input.Fold(x.Name), input.Fold(y.Name)) })
	return list, err
}

// SheetDays are the days on which a trip's emergency sheet opens.
func SheetDays(t trip.Trip) access.Span {
	return access.Span{StartsOn: addDays(t.StartsOn, -sheetBefore), EndsOn: addDays(t.EndsOn, sheetAfter)}
}

// Sheet is what a trip's leaders carry.
type Sheet struct {
	Trip   trip.Trip   `json:"trip"`
	People []Traveller `json:"people" nullable:"false"`
}

// Sheet opens it around the trip's dates, to those who run trips and to leaders who have a place on this one.
func (s *Service) Sheet(ctx context.Context, a access.Actor, slug string, id uuid.UUID) (Sheet, error) {
	return roster.ReadLogged(ctx, s.db, a, slug, access.Belong, func(tx *db.Tx, st access.Standing) (sheet Sheet, seen roster.Seen, err error) {
		roll, err := trip.Roll(ctx, tx, st.Org, id)
		if err != nil {
			return sheet, seen, err
		}
		if !LeadsOn(st, roll) {
			return sheet, seen, fault.Join(st.RequireCleared(), fault.New(fault.Forbidden, "The emergency sheet is for this trip's leaders."))
		}
		if days := SheetDays(roll.Trip); !days.Includes(st.Org.Today(tx.Now())) {
			return sheet, seen, fault.New(fault.Conflict, "The emergency sheet for %s opens only from %s through %s.", roll.Name, input.FormatDate(days.StartsOn), input.FormatDate(days.EndsOn))
		}
		sheet.Trip, seen.What = roll.Trip, msg.New("opened the emergency sheet for {trip}", msg.Text("trip", roll.Name))
		sheet.People, err = travellers(ctx, tx, st.Org.ID, roll)
		for _, p := range sheet.People {
			seen.People = append(seen.People, p.ID)
		}
		return sheet, seen, err
	})
}

// LeadsOn reports whether the actor is one of a trip's leaders. The trip's people must include them if they are going.
func LeadsOn(st access.Standing, t trip.Detail) bool {
	going := slices.ContainsFunc(t.People, func(p trip.Participant) bool { return p.ID == st.PersonID && p.Status == trip.Going })
	return st.Can(access.SeeTrips) || (going && st.Cleared() && st.Can(access.SeePeople))
}
