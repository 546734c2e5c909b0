package trip

import (
	"context"
	"errors"
	"time"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/audit"
	"muster/internal/core/notify"
	"muster/internal/core/roster"
	"muster/internal/feature/ledger"
	"muster/internal/feature/trip/tripdb"
	"muster/internal/infra/db"
	"muster/internal/infra/fault"
	"muster/internal/infra/msg"
)

// Enrol gives a person a place or, if there is none, puts them on the waiting list. Asking twice changes nothing.
func (s *Service) Enrol(ctx context.Context, a access.Actor, slug string, id, personID uuid.UUID) (Participant, error) {
	return access.Change(ctx, s.db, a, slug, access.Belong, func(tx *db.Tx, st access.Standing) (Participant, error) {
		b, bookErr := load(ctx, tx, st.Org, id)
		person, err := roster.ActedFor(ctx, tx, st, personID, access.ManageTrips)
		switch err := fault.Join(bookErr, err); {
		case err != nil:
			return Participant{}, err
		case roster.Has(b.line, personID):
			return b.participant(person), nil
		case !b.open() && !st.Can(access.ManageTrips):
			return Participant{}, fault.New(fault.Conflict, "%s has already started. Ask a leader if you can still join it.", b.Name)
		case len(b.line) >= maxLine:
			return Participant{}, fault.New(fault.Conflict, "A trip takes %d people, counting its waiting list.", maxLine)
		}
		b.line = append(b.line, person)
		p, byLeader := b.participant(person), st.Can(access.ManageTrips)
		if family, err := roster.Family(ctx, tx, st); err != nil {
			return p, err
		} else if roster.Has(family, personID) {
			byLeader = false
		}
		// Whoever enrols their own family reads the answer; anyone else's family is told.
		err = tripdb.New(tx).Enrol(ctx, tripdb.EnrolParams{OrgID: st.Org.ID, TripID: id, PersonID: personID, Told: p.Status == Going && !byLeader, CreatedAt: tx.Now()})
		if err == nil && p.Status == Going {
			err = ledger.ChargeFare(ctx, tx, st.Org, personID, b.fare())
		}
		event := audit.Event{Action: "trip.enrolled", Summary: msg.New("{actor} enrolled {subject}"), Subject: audit.Party{ID: personID, Name: person.Name}, Detail: msg.Unconverted(b.Name + ": " + string(p.Status))}
		return p, errors.Join(err, st.Record(ctx, tx, event), s.promote(ctx, tx, st.Org, id))
	})
}

// Withdraw takes a person off a trip, and gives their place to the next in line.
func (s *Service) Withdraw(ctx context.Context, a access.Actor, slug string, id, personID uuid.UUID) error {
	return access.Write(ctx, s.db, a, slug, access.Belong, func(tx *db.Tx, st access.Standing) error {
		b, bookErr := load(ctx, tx, st.Org, id)
		person, err := roster.ActedFor(ctx, tx, st, personID, access.ManageTrips)
		if err := fault.Join(bookErr, err); err != nil || !roster.Has(b.line, personID) {
			return err
		}
		return errors.Join(
			tripdb.New(tx).Withdraw(ctx, tripdb.WithdrawParams{OrgID: st.Org.ID, TripID: id, PersonID: personID}),
			st.Record(ctx, tx, audit.Event{Action: "trip.withdrawn", Summary: msg.New("{actor} withdrew {subject}"), Subject: audit.Party{ID: personID, Name: person.Name}, Detail: msg.Unconverted(b.Name)}),
			s.tell(ctx, tx, st.Org, notify.Notice{Title: msg.Unconverted(person.Name + " is no longer on " + b.Name), Body: msg.Unconverted(st.Actor.Name + " withdrew them."), Action: msg.New("See the trip"), Path: b.Path()}, person),
			s.ledger.QueryFare(ctx, tx, st, personID, id), s.promote(ctx, tx, st.Org, id),
		)
	})
}

// promote charges and tells those who have come to have a place.
func (s *Service) promote(ctx context.Context, tx *db.Tx, place access.Place, id uuid.UUID) error {
	b, err := load(ctx, tx, place, id)
	for _, p := range b.line[:b.going()] {
		if err == nil && !b.told[p.ID] {
			err = errors.Join(
				tripdb.New(tx).MarkTold(ctx, tripdb.MarkToldParams{OrgID: place.ID, TripID: id, PersonID: p.ID}),
				ledger.ChargeFare(ctx, tx, place, p.ID, b.fare()),
				s.tell(ctx, tx, place, notify.Notice{Title: msg.Unconverted(p.Name + " has a place on " + b.Name), Body: msg.New("If they cannot go, withdraw them so that someone else can."), Action: msg.New("See the trip"), Path: b.Path()}, p),
			)
		}
	}
	return err
}

// Sweep tells those whose place came free because someone's membership ended.
func (s *Service) Sweep(ctx context.Context, tx *db.Tx) error {
	trips, err := tripdb.New(tx).WithWaitingLists(ctx, tx.Now().AddDate(0, 0, -1).Format(time.DateOnly))
	for _, t := range trips {
		place, placeErr := access.LoadPlace(ctx, tx, t.OrgID)
		if err = errors.Join(err, placeErr); err == nil && place.Status == access.Active {
			err = errors.Join(tx.Lock(ctx, t.OrgID), s.promote(ctx, tx, place, t.TripID))
		}
	}
	return err
}
