// Package calendar holds events, repeating or not, the replies to them, and their iCalendar feeds.
package calendar

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/audit"
	"muster/internal/core/group"
	"muster/internal/core/notify"
	"muster/internal/feature/calendar/calendardb"
	"muster/internal/feature/trip"
	"muster/internal/infra/clock"
	"muster/internal/infra/db"
	"muster/internal/infra/fault"
	"muster/internal/infra/input"
	"muster/internal/infra/msg"
	"muster/internal/infra/secret"
)

const (
	maxEvents      = 5000
	maxDescription = 10_000
)

// Service holds the calendar use cases.
type Service struct {
	db      *db.DB
	notify  *notify.Service
	box     *secret.Box
	baseURL string
}

// New makes the service.
func New(d *db.DB, notifier *notify.Service, box *secret.Box, baseURL string) *Service {
	return &Service{db: d, notify: notifier, box: box, baseURL: baseURL}
}

// Draft is an event as a leader writes it.
type Draft struct {
	Details
	Repeat string `json:"repeat" doc:"daily, weekly, fortnightly, monthly (same weekday), monthly_date or yearly; empty for once."`
	Until  string `json:"until" doc:"The last day on which a repeat may start; empty for no end."`
	RSVP   bool   `json:"rsvp" doc:"Whether families are asked to reply."`
	group.Visibility
	Discard bool `json:"discard,omitempty" doc:"Go ahead with an edit that leaves coming replies or changed occurrences without their day."`
}

// Event is a saved Draft.
type Event struct {
	ID uuid.UUID `json:"id"`
	Draft
	Sample bool `json:"sample"`

	changes   map[string]Change
	revision  int32
	updatedAt time.Time
	trip      bool
}

var errNoSuchEvent = fault.New(fault.NotFound,
	"That event was not found. It may have been deleted, or be only for members.")

// visible loads the events that a standing may see: all of them, or the one with an ID.
func visible(ctx context.Context, tx *db.Tx, st access.Standing, id uuid.UUID) (events []Event, err error) {
	q := calendardb.New(tx)
	viewer, err := group.ViewerOf(ctx, tx, st)
	if err != nil {
		return nil, err
	}
	rows, err := q.Events(ctx, calendardb.EventsParams{OrgID: st.Org.ID, AnyID: id == uuid.Nil, ID: id})
	if err != nil {
		return nil, err
	}
	stored, err := q.Changes(ctx, calendardb.ChangesParams{OrgID: st.Org.ID, AnyID: id == uuid.Nil, ID: id})
	if err != nil {
		return nil, err
	}
	changes := map[uuid.UUID]map[string]Change{}
	for _, r := range stored {
		if changes[r.EventID] == nil {
			changes[r.EventID] = map[string]Change{}
		}
		change, err := db.FromJSON[Change](r.Content)
		if err != nil {
			return nil, err
		}
		changes[r.EventID][r.SeriesDay] = change
	}
	for _, r := range rows {
		draft, err := db.FromJSON[Draft](r.Content)
		if err != nil {
			return nil, err
		}
		if viewer.Sees(draft.Visibility) {
			events = append(events, Event{
				ID:        r.ID,
				Draft:     draft,
				Sample:    r.Sample,
				changes:   changes[r.ID],
				revision:  r.Revision,
				updatedAt: r.UpdatedAt,
			})
		}
	}
	return events, nil
}

func open(ctx context.Context, tx *db.Tx, st access.Standing, id uuid.UUID) (Event, error) {
	events, err := visible(ctx, tx, st, id)
	if err != nil {
		return Event{}, err
	}
	if len(events) == 0 || events[0].ID != id {
		return Event{}, errNoSuchEvent
	}
	return events[0], nil
}

// withTrips is every visible event, and each visible trip as an all-day one.
func withTrips(ctx context.Context, tx *db.Tx, st access.Standing) ([]Event, error) {
	events, err := visible(ctx, tx, st, uuid.Nil)
	if err != nil {
		return nil, err
	}
	trips, err := trip.Visible(ctx, tx, st, "")
	if err != nil {
		return nil, err
	}
	for _, t := range trips {
		events = append(events, Event{
			ID: t.ID,
			Draft: Draft{
				Details: Details{Title: t.Name, Place: t.Place, StartsOn: t.StartsOn, EndsOn: t.EndsOn},
			},
			updatedAt: t.UpdatedAt,
			trip:      true,
		})
	}
	return events, nil
}

// Listing is what falls in a span of days.
type Listing struct {
	From     string       `json:"from"`
	To       string       `json:"to"`
	Today    string       `json:"today"`
	TimeZone string       `json:"time_zone"`
	Items    []Occurrence `json:"items" nullable:"false"`
}

// Between lists what a standing may see between two days, which are today and 60 days on unless given.
func Between(ctx context.Context, tx *db.Tx, st access.Standing, from, to string) (Listing, error) {
	var check input.Check
	out := Listing{Today: st.Org.Today(tx.Now()), TimeZone: st.Org.Zone.String(), Items: []Occurrence{}}
	out.From = cmp.Or(check.OptionalDate("from", from), out.Today)
	out.To = cmp.Or(check.OptionalDate("to", to), clock.AddDays(out.From, 60))
	if days := daysBetween(out.From, out.To); days < 0 || days > maxDays {
		check.Fail("to", "Ask for up to {limit} days, with the last after the first.", msg.Number("limit", maxDays))
	}
	events, err := withTrips(ctx, tx, st)
	if err := fault.Join(err, check.Err()); err != nil {
		return out, err
	}
	for _, e := range events {
		out.Items = append(out.Items, e.between(out.From, out.To, st.Org.Zone)...)
	}
	slices.SortStableFunc(out.Items, func(a, b Occurrence) int { return a.Start.Compare(b.Start) })
	return out, nil
}

// List is Between for a member or a visitor.
func (s *Service) List(ctx context.Context, a access.Actor, slug, from, to string) (Listing, error) {
	return access.ReadOrVisit(ctx, s.db, a.OpenToStudents(), slug,
		func(tx *db.Tx, st access.Standing) (Listing, error) { return Between(ctx, tx, st, from, to) })
}

// Month is List for the whole weeks that cover a month, given as YYYY-MM. Anything else
// means this month. It also returns the month's first day.
func (s *Service) Month(
	ctx context.Context,
	a access.Actor,
	slug, month string,
) (listing Listing, first time.Time, err error) {
	listing, err = access.ReadOrVisit(ctx, s.db, a.OpenToStudents(), slug,
		func(tx *db.Tx, st access.Standing) (Listing, error) {
			var unreadable error
			first, unreadable = time.Parse("2006-01", month)
			if unreadable != nil {
				first = clock.Date(tx.Now().In(st.Org.Zone).Format("2006-01") + "-01")
			}
			last := first.AddDate(0, 1, -1)
			from := first.AddDate(0, 0, -int(first.Weekday()))
			to := last.AddDate(0, 0, 6-int(last.Weekday()))
			return Between(ctx, tx, st, from.Format(time.DateOnly), to.Format(time.DateOnly))
		})
	return listing, first, err
}

// Get shows an event as it was written.
func (s *Service) Get(ctx context.Context, a access.Actor, slug string, id uuid.UUID) (Event, error) {
	return access.Read(ctx, s.db, a, slug, access.Belong, func(tx *db.Tx, st access.Standing) (Event, error) {
		return open(ctx, tx, st, id)
	})
}

func (d Draft) clean() (Draft, error) {
	var check input.Check
	d.Details = d.Details.clean(&check)
	d.Until = check.OptionalDate("until", d.Until)
	switch {
	case !slices.ContainsFunc(Repeats, func(r Repeat) bool { return r.Key == d.Repeat }):
		check.Fail("repeat", "Choose daily, weekly, fortnightly, monthly, monthly_date or yearly, or leave it empty.")
	case d.Repeat == "":
		d.Until = ""
	case check.Err() == nil && d.overlapsItself():
		check.Fail("ends_on",
			"Each one would last longer than the gap to the next. "+
				"The last day is that of one occurrence; to end the series, use “Repeats until”.")
	case d.Until != "" && d.Until < d.StartsOn:
		check.Fail("until", "It cannot stop repeating before its first day.")
	}
	return d, check.Err()
}

func (e Event) save(ctx context.Context, tx *db.Tx, orgID uuid.UUID) error {
	return calendardb.New(tx).Save(ctx, calendardb.SaveParams{
		OrgID:     orgID,
		ID:        e.ID,
		Content:   db.ToJSON(e.Draft),
		Sample:    e.Sample,
		Revision:  e.revision + 1,
		UpdatedAt: tx.Now(),
	})
}

// summaries word each step for the audit log.
var summaries = map[string]msg.Message{
	"saved":     msg.New("{actor} saved the event “{subject}”"),
	"changed":   msg.New("{actor} changed the event “{subject}”"),
	"cancelled": msg.New("{actor} canceled the event “{subject}”"),
	"deleted":   msg.New("{actor} deleted the event “{subject}”"),
}

func (e Event) auditEvent(step, day string) audit.Event {
	return audit.Event{
		Action:  "event." + step,
		Summary: summaries[step],
		Subject: audit.Party{ID: e.ID, Name: e.Title},
		Detail:  msg.Just(msg.Date("day", day)),
	}
}

// Save edits a whole event or, with a zero ID, adds one. An edited sample is a sample no longer.
func (s *Service) Save(ctx context.Context, a access.Actor, slug string, id uuid.UUID, d Draft) (Event, error) {
	return access.WriteResult(ctx, s.db, a, slug, access.ManageContent,
		func(tx *db.Tx, st access.Standing) (Event, error) {
			e, err := openOrStart(ctx, tx, st, id)
			if err != nil {
				return Event{}, err
			}
			d, err := d.clean()
			if err := fault.Join(err, d.Check(ctx, tx, st)); err != nil {
				return e, err
			}
			if id != uuid.Nil {
				if err := s.reschedule(ctx, tx, st, e, d); err != nil {
					return e, err
				}
			}
			d.Discard = false
			e.Draft = d
			e.Sample = false
			if err := e.save(ctx, tx, st.Org.ID); err != nil {
				return Event{}, err
			}
			return e, st.Record(ctx, tx, e.auditEvent("saved", d.StartsOn))
		})
}

// Delete removes an event with all its occurrences and replies.
func (s *Service) Delete(ctx context.Context, a access.Actor, slug string, id uuid.UUID) error {
	return access.Write(ctx, s.db, a, slug, access.ManageContent, func(tx *db.Tx, st access.Standing) error {
		e, err := open(ctx, tx, st, id)
		if err != nil {
			return err
		}
		told := news{title: msg.New("{event} is canceled", msg.Text("event", e.Title))}
		if err := s.tellGoing(ctx, tx, st, e, st.Org.Today(tx.Now()), afterEveryDay, told); err != nil {
			return err
		}
		if err := calendardb.New(tx).Delete(ctx, calendardb.DeleteParams{OrgID: st.Org.ID, ID: id}); err != nil {
			return err
		}
		return st.Record(ctx, tx, e.auditEvent("deleted", e.StartsOn))
	})
}

// AddSample gives a new organization an event for members.
func AddSample(ctx context.Context, tx *db.Tx, orgID uuid.UUID, d Draft) error {
	d, err := d.clean()
	if err != nil {
		return err
	}
	return Event{ID: db.NewID(), Draft: d, Sample: true}.save(ctx, tx, orgID)
}

// DeleteSamples removes the sample events that were never edited.
func DeleteSamples(ctx context.Context, tx *db.Tx, orgID uuid.UUID) error {
	return calendardb.New(tx).DeleteSamples(ctx, orgID)
}

// openOrStart opens an event, or makes a new one if id is zero.
func openOrStart(ctx context.Context, tx *db.Tx, st access.Standing, id uuid.UUID) (Event, error) {
	if id != uuid.Nil {
		return open(ctx, tx, st, id)
	}
	count, err := calendardb.New(tx).CountEvents(ctx, st.Org.ID)
	if err != nil {
		return Event{}, err
	}
	if count >= maxEvents {
		return Event{}, fault.New(fault.Conflict,
			"There can be {limit} events. Delete some old ones first.", msg.Number("limit", maxEvents))
	}
	return Event{ID: db.NewID()}, nil
}
