package trip

import (
	"context"
	"time"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/audit"
	"muster/internal/core/notify"
	"muster/internal/core/roster"
	"muster/internal/infra/db"
	"muster/internal/infra/msg"
	"muster/internal/infra/throttle"
)

var reminders = throttle.Rule{Name: "trip-reminder", Limit: 1, Window: time.Hour, What: "reminders for this trip"}

// Reminded says how far a reminder reached.
type Reminded struct {
	Adults    int      `json:"adults"`
	Unreached []string `json:"unreached" nullable:"false" doc:"Those who owe something, but have no adult with an account."`
}

// Remind sends each adult one list of what their family still owes.
func (s *Service) Remind(ctx context.Context, a access.Actor, slug string, id uuid.UUID) (Reminded, error) {
	return access.WriteResult(ctx, s.db, a, slug, SeeTrips, func(tx *db.Tx, st access.Standing) (Reminded, error) {
		b, err := load(ctx, tx, st.Org, id)
		if err != nil {
			return Reminded{}, err
		}
		owed, unreached, err := b.owedByAccount(ctx, tx, st.Org)
		if err != nil {
			return Reminded{}, err
		}
		if err := throttle.Spend(ctx, tx, reminders.For(id.String())); err != nil {
			return Reminded{}, err
		}
		for account, lines := range owed {
			err := s.notify.Send(ctx, tx, notify.Notice{
				Org: st.Org.ID, Topic: notify.Activities,
				Title: msg.New("Still needed for {trip}", b.arg()), Body: msg.Lines(lines...),
				Action: msg.New("See the trip"), Path: st.Org.Path(b.Path()),
			}, account)
			if err != nil {
				return Reminded{}, err
			}
		}
		return Reminded{Adults: len(owed), Unreached: unreached}, st.Record(ctx, tx, audit.Event{
			Action: "trip.reminded", Summary: msg.New("{actor} sent reminders for {subject}"), Subject: b.party(),
		})
	})
}

// owedByAccount gives each adult a line for everyone in their family who owes something.
func (b tripState) owedByAccount(
	ctx context.Context, tx *db.Tx, place access.Place,
) (owed map[uuid.UUID][]msg.Message, unreached []string, err error) {
	owed = map[uuid.UUID][]msg.Message{}
	unreached = []string{}
	for _, p := range b.detail(b.enrollees).People {
		if len(p.Owes()) == 0 {
			continue
		}
		adults := []roster.Brief{p.Brief}
		if p.Child {
			adults, err = roster.GuardiansOf(ctx, tx, place, p.ID)
			if err != nil {
				return nil, nil, err
			}
		}
		accounts := roster.Accounts(adults)
		if len(accounts) == 0 {
			unreached = append(unreached, p.Name)
		}
		for _, account := range accounts {
			owed[account] = append(owed[account], p.reminder())
		}
	}
	return owed, unreached, nil
}

// reminder lists what the participant still owes.
func (p Participant) reminder() msg.Message {
	var documents []msg.Message
	for _, slot := range p.Owes() {
		name := msg.Text("document", slot.Name)
		item := msg.Just(name)
		if slot.DueOn != "" {
			item = msg.New("{document} (due {day})", name, msg.Date("day", slot.DueOn))
		}
		documents = append(documents, item)
	}
	return msg.New("{person}: {documents}.", msg.Person("person", p.Party()), msg.List("documents", documents...))
}

// OwedDocument is one line of a family's to-do list.
type OwedDocument struct {
	DocumentStatus
	Slug   string `json:"slug"`
	Trip   string `json:"trip"`
	Person string `json:"person"`
}

// ToDo lists what the actor's family owes, across all their organizations.
func (s *Service) ToDo(ctx context.Context, a access.Actor) ([]OwedDocument, error) {
	var all []OwedDocument
	for _, m := range a.Memberships {
		if m.Status != access.Active {
			continue
		}
		owed, err := s.owedIn(ctx, a.WithoutPlatform(), m.Slug)
		if err != nil {
			return nil, err
		}
		all = append(all, owed...)
	}
	return all, a.RequireAccount()
}

func (s *Service) owedIn(ctx context.Context, a access.Actor, slug string) ([]OwedDocument, error) {
	trips, err := s.Coming(ctx, a, slug, false)
	if err != nil {
		return nil, err
	}
	var owed []OwedDocument
	for _, t := range trips {
		for _, p := range t.People {
			for _, slot := range p.Owes() {
				owed = append(owed, OwedDocument{DocumentStatus: slot, Slug: slug, Trip: t.Name, Person: p.Name})
			}
		}
	}
	return owed, nil
}
