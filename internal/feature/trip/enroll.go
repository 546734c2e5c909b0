package trip

import (
	"context"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/audit"
	"muster/internal/core/notify"
	"muster/internal/core/roster"
	"muster/internal/feature/trip/tripdb"
	"muster/internal/infra/db"
	"muster/internal/infra/fault"
	"muster/internal/infra/msg"
)

// Enroll gives a person a place or, if there is none, puts them on the waiting list. Asking twice changes nothing.
func (s *Service) Enroll(
	ctx context.Context,
	a access.Actor,
	slug string,
	id, personID uuid.UUID,
) (Participant, error) {
	return access.WriteResult(ctx, s.db, a, slug, access.Belong,
		func(tx *db.Tx, st access.Standing) (Participant, error) {
			b, err := load(ctx, tx, st.Org, id)
			if err != nil {
				return Participant{}, err
			}
			person, err := roster.FindOwnOrPermitted(ctx, tx, st, personID, ManageTrips)
			if err != nil {
				return Participant{}, err
			}
			if roster.Has(b.enrollees, personID) {
				return b.participant(person), nil
			}
			if err := b.checkCanEnroll(st); err != nil {
				return Participant{}, err
			}
			b.enrollees = append(b.enrollees, person)
			// If there is a place, enroll gives it at once.
			b.told[person.ID] = true
			p := b.participant(person)
			return p, s.enroll(ctx, tx, st, b.Trip, p)
		})
}

// checkCanEnroll returns an error if the actor cannot enroll anyone else.
func (b tripState) checkCanEnroll(st access.Standing) error {
	switch {
	case !b.open() && !st.Can(ManageTrips):
		return fault.New(fault.Conflict,
			"{trip} has already started. Ask a leader if you can still join it.", msg.Text("trip", b.Name))
	case len(b.enrollees) >= maxEnrollees:
		return fault.New(fault.Conflict,
			"A trip takes {limit} people, counting its waiting list.", msg.Number("limit", maxEnrollees))
	}
	return nil
}

func (s *Service) enroll(ctx context.Context, tx *db.Tx, st access.Standing, t Trip, p Participant) error {
	family, err := roster.Family(ctx, tx, st)
	if err != nil {
		return err
	}
	err = tripdb.New(tx).Enroll(ctx, tripdb.EnrollParams{
		OrgID: st.Org.ID, TripID: t.ID, PersonID: p.ID, Told: p.Status == Going, CreatedAt: tx.Now(),
	})
	if err != nil {
		return err
	}
	detail := msg.New("{trip}: waiting", t.arg())
	if p.Status == Going {
		detail = msg.New("{trip}: going", t.arg())
		if err := s.money.ChargeForTrip(ctx, tx, st.Org, p.ID, t.tripCharge()); err != nil {
			return err
		}
	}
	err = st.Record(ctx, tx, audit.Event{
		Action: "trip.enrolled", Summary: msg.New("{actor} enrolled {subject}"), Subject: p.Party(), Detail: detail,
	})
	if err != nil {
		return err
	}
	// Whoever enrolls their own family sees the result at once.
	if p.Status == Going && !roster.Has(family, p.ID) {
		if err := s.tellOfPlace(ctx, tx, st.Org, t, p.Brief); err != nil {
			return err
		}
	}
	return s.promote(ctx, tx, st.Org, t.ID)
}

// Withdraw takes a person off a trip, and gives their place to the next in line.
func (s *Service) Withdraw(ctx context.Context, a access.Actor, slug string, id, personID uuid.UUID) error {
	return access.Write(ctx, s.db, a, slug, access.Belong, func(tx *db.Tx, st access.Standing) error {
		b, err := load(ctx, tx, st.Org, id)
		if err != nil {
			return err
		}
		person, err := roster.FindOwnOrPermitted(ctx, tx, st, personID, ManageTrips)
		if err != nil {
			return err
		}
		if !roster.Has(b.enrollees, personID) {
			return nil
		}
		return s.withdraw(ctx, tx, st, b.Trip, person)
	})
}

func (s *Service) withdraw(ctx context.Context, tx *db.Tx, st access.Standing, t Trip, person roster.Brief) error {
	err := tripdb.New(tx).Withdraw(ctx, tripdb.WithdrawParams{OrgID: st.Org.ID, TripID: t.ID, PersonID: person.ID})
	if err != nil {
		return err
	}
	err = st.Record(ctx, tx, audit.Event{
		Action: "trip.withdrawn", Summary: msg.New("{actor} withdrew {subject}"),
		Subject: person.Party(), Detail: msg.Just(t.arg()),
	})
	if err != nil {
		return err
	}
	err = s.tell(ctx, tx, st.Org, notify.Notice{
		Title:  msg.New("{person} is no longer on {trip}", msg.Person("person", person.Party()), t.arg()),
		Body:   msg.New("{actor} withdrew them.", msg.Person("actor", st.Actor.Party())),
		Action: msg.New("See the trip"), Path: t.Path(),
	}, person)
	if err != nil {
		return err
	}
	if err := s.money.AskAboutTripCharge(ctx, tx, st, person.ID, t.ID); err != nil {
		return err
	}
	return s.promote(ctx, tx, st.Org, t.ID)
}

// promote charges and tells those who have come to have a place.
func (s *Service) promote(ctx context.Context, tx *db.Tx, place access.Place, id uuid.UUID) error {
	b, err := load(ctx, tx, place, id)
	if err != nil {
		return err
	}
	for _, p := range b.enrollees[:b.going()] {
		if b.told[p.ID] {
			continue
		}
		if err := s.givePlace(ctx, tx, place, b.Trip, p); err != nil {
			return err
		}
	}
	return nil
}

func (s *Service) givePlace(ctx context.Context, tx *db.Tx, place access.Place, t Trip, p roster.Brief) error {
	err := tripdb.New(tx).MarkTold(ctx, tripdb.MarkToldParams{OrgID: place.ID, TripID: t.ID, PersonID: p.ID})
	if err != nil {
		return err
	}
	if err := s.money.ChargeForTrip(ctx, tx, place, p.ID, t.tripCharge()); err != nil {
		return err
	}
	return s.tellOfPlace(ctx, tx, place, t, p)
}

func (s *Service) tellOfPlace(ctx context.Context, tx *db.Tx, place access.Place, t Trip, p roster.Brief) error {
	return s.tell(ctx, tx, place, notify.Notice{
		Title:  msg.New("{person} has a place on {trip}", msg.Person("person", p.Party()), t.arg()),
		Body:   msg.New("If they cannot go, withdraw them so that someone else can."),
		Action: msg.New("See the trip"), Path: t.Path(),
	}, p)
}
