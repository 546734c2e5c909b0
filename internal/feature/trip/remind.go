package trip

import (
	"context"
	"errors"
	"strings"
	"time"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/audit"
	"muster/internal/core/notify"
	"muster/internal/core/roster"
	"muster/internal/infra/db"
	"muster/internal/infra/input"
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
	return access.Change(ctx, s.db, a, slug, access.SeeTrips, func(tx *db.Tx, st access.Standing) (Reminded, error) {
		b, err := load(ctx, tx, st.Org, id)
		if err != nil {
			return Reminded{}, err
		}
		out, owed := Reminded{Unreached: []string{}}, map[uuid.UUID][]string{}
		for _, p := range b.detail(b.line).People {
			adults, owes := []roster.Brief{p.Brief}, p.Owes()
			if len(owes) == 0 {
				continue
			}
			if p.Child {
				if adults, err = roster.GuardiansOf(ctx, tx, st.Org, p.ID); err != nil {
					return out, err
				}
			}
			if len(roster.Accounts(adults)) == 0 {
				out.Unreached = append(out.Unreached, p.Name)
			}
			for _, account := range roster.Accounts(adults) {
				owed[account] = append(owed[account], p.Name+": "+describe(owes))
			}
		}
		if err := throttle.Spend(ctx, tx, reminders.For(id.String())); err != nil {
			return out, err
		}
		for account, lines := range owed {
			out.Adults++
			err = errors.Join(err, s.notify.Send(ctx, tx, notify.Notice{
				Org: st.Org.ID, Topic: notify.Activities, Title: msg.Unconverted("Still needed for " + b.Name), Body: msg.Unconverted(strings.Join(lines, "\n")), Action: msg.New("See the trip"), Path: st.Org.Path(b.Path()),
			}, account))
		}
		return out, errors.Join(err, st.Record(ctx, tx, audit.Event{Action: "trip.reminded", Summary: msg.New("{actor} sent reminders for {subject}"), Subject: b.party()}))
	})
}

func describe(slots []Slot) string {
	names := make([]string, len(slots))
	for i, slot := range slots {
		if names[i] = slot.Name; slot.DueOn != "" {
			names[i] += " (due " + input.FormatDate(slot.DueOn) + ")"
		}
	}
	return strings.Join(names, ", ") + "."
}

// Owed is one line of a family's to-do list.
type Owed struct {
	Slot
	Slug   string `json:"slug"`
	Trip   string `json:"trip"`
	Person string `json:"person"`
}

// ToDo lists what the actor's family owes, across all their organizations.
func (s *Service) ToDo(ctx context.Context, a access.Actor) (list []Owed, err error) {
	for _, m := range a.Memberships {
		if m.Status != access.Active {
			continue
		}
		trips, err := s.Coming(ctx, a.WithoutPlatform(), m.Slug, false)
		if err != nil {
			return nil, err
		}
		for _, t := range trips {
			for _, p := range t.People {
				for _, slot := range p.Owes() {
					list = append(list, Owed{slot, m.Slug, t.Name, p.Name})
				}
			}
		}
	}
	return list, a.RequireAccount()
}
