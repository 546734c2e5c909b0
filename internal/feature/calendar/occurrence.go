package calendar

import (
	"context"
	"slices"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/group"
	"muster/internal/core/roster"
	"muster/internal/feature/calendar/calendardb"
	"muster/internal/infra/db"
	"muster/internal/infra/fault"
	"muster/internal/infra/input"
	"muster/internal/infra/msg"
)

const maxChanges = 1000

// Reply is one person's answer.
type Reply struct {
	roster.Brief
	Going *bool `json:"going" doc:"Null until they answer."`
}

// OccurrenceDetail is one occurrence, with its replies.
type OccurrenceDetail struct {
	Occurrence
	Repeat string `json:"repeat"`
	Until  string `json:"until"`
	group.Visibility
	Open    bool    `json:"open" doc:"Whether it takes replies now."`
	Family  []Reply `json:"family" nullable:"false" doc:"Those whom the caller may answer for."`
	Replies []Reply `json:"replies" doc:"Everyone's, for leaders who may see the roster."`
}

// replyDay is the day that replies are stored under. It is empty for a one-time event, whose replies then survive a
// change of date.
func (e Event) replyDay(day string) string {
	if e.Repeat == "" {
		return ""
	}
	return day
}

func openOn(ctx context.Context, tx *db.Tx, st access.Standing, id uuid.UUID, day string) (Event, string, error) {
	e, err := open(ctx, tx, st, id)
	if err != nil {
		return Event{}, "", err
	}
	if e.Repeat == "" {
		day = e.StartsOn // links outlive a change of date
	}
	if new(input.Check).OptionalDate("day", day) != day || !e.fallsOn(day) {
		return e, day, fault.New(fault.NotFound,
			"“{title}” is not on that day. Look for it in the calendar.", msg.Text("title", e.Title))
	}
	return e, day, nil
}

func (e Event) occurrenceDetail(
	ctx context.Context,
	tx *db.Tx,
	st access.Standing,
	day string,
) (OccurrenceDetail, error) {
	o := OccurrenceDetail{
		Occurrence: e.occurrence(day, st.Org.Zone),
		Repeat:     e.Repeat,
		Until:      e.Until,
		Visibility: e.Visibility,
		Family:     []Reply{},
	}
	if !e.RSVP || !st.Can(access.Belong) {
		return o, nil
	}
	o.Open = !o.Canceled && tx.Now().Before(o.End)
	rows, err := calendardb.New(tx).Replies(ctx, calendardb.RepliesParams{
		OrgID:    st.Org.ID,
		EventID:  e.ID,
		FirstDay: e.replyDay(day),
		LastDay:  e.replyDay(day),
	})
	if err != nil {
		return OccurrenceDetail{}, err
	}
	going := map[uuid.UUID]*bool{}
	ids := []uuid.UUID{}
	for _, r := range rows {
		going[r.PersonID] = &r.Going
		ids = append(ids, r.PersonID)
	}
	family, err := roster.Family(ctx, tx, st)
	if err != nil {
		return OccurrenceDetail{}, err
	}
	for _, p := range family {
		o.Family = append(o.Family, Reply{Brief: p, Going: going[p.ID]})
	}
	if st.Can(access.ViewPeople) {
		var people []roster.Brief
		people, err = roster.Briefs(ctx, tx, st.Org, ids)
		if err != nil {
			return OccurrenceDetail{}, err
		}
		o.Replies = []Reply{}
		for _, p := range roster.OnlyVisible(st, people) {
			o.Replies = append(o.Replies, Reply{Brief: p, Going: going[p.ID]})
		}
	}
	return o, err
}

// Occurrence shows one occurrence to a member or a visitor.
func (s *Service) Occurrence(
	ctx context.Context,
	a access.Actor,
	slug string,
	id uuid.UUID,
	day string,
) (OccurrenceDetail, error) {
	return access.ReadOrVisit(ctx, s.db, a.OpenToStudents(), slug,
		func(tx *db.Tx, st access.Standing) (OccurrenceDetail, error) {
			e, day, err := openOn(ctx, tx, st, id, day)
			if err != nil {
				return OccurrenceDetail{}, err
			}
			return e.occurrenceDetail(ctx, tx, st, day)
		})
}

// Answers are a family's replies.
type Answers struct {
	Going    []uuid.UUID `json:"going"`
	NotGoing []uuid.UUID `json:"not_going"`
}

// Reply answers for the actor and their children.
func (s *Service) Reply(
	ctx context.Context,
	a access.Actor,
	slug string,
	id uuid.UUID,
	day string,
	answers Answers,
) error {
	return access.Write(ctx, s.db, a, slug, access.Belong, func(tx *db.Tx, st access.Standing) error {
		e, day, err := openOn(ctx, tx, st, id, day)
		if err != nil {
			return err
		}
		o, err := e.occurrenceDetail(ctx, tx, st, day)
		if err != nil {
			return err
		}
		if !o.Open {
			return fault.New(fault.Conflict, "“{title}” is not taking replies.", msg.Text("title", o.Title))
		}
		everyone := slices.Concat(answers.Going, answers.NotGoing)
		isStranger := func(id uuid.UUID) bool {
			return !slices.ContainsFunc(o.Family, func(r Reply) bool { return r.ID == id })
		}
		if len(everyone) > len(o.Family) || slices.ContainsFunc(everyone, isStranger) {
			return fault.New(fault.NotFound, "You can answer only for yourself and your own children, once each.")
		}
		for i := range everyone {
			err = calendardb.New(tx).Reply(ctx, calendardb.ReplyParams{
				OrgID:     st.Org.ID,
				EventID:   id,
				SeriesDay: e.replyDay(day),
				PersonID:  everyone[i],
				Going:     i < len(answers.Going),
			})
			if err != nil {
				return err
			}
		}
		return nil
	})
}

// ChangeOccurrence changes or cancels one occurrence. An empty Change puts it back as the series has it.
func (s *Service) ChangeOccurrence(
	ctx context.Context,
	a access.Actor,
	slug string,
	id uuid.UUID,
	day string,
	c Change,
) error {
	return access.Write(ctx, s.db, a, slug, access.ManageContent, func(tx *db.Tx, st access.Standing) error {
		e, day, err := openOn(ctx, tx, st, id, day)
		if err != nil {
			return err
		}
		change, err := c.clean(e)
		if err != nil {
			return err
		}
		if err := change.save(ctx, tx, st.Org.ID, id, day); err != nil {
			return err
		}
		if err := e.save(ctx, tx, st.Org.ID); err != nil {
			return err
		}
		step := "changed"
		if change.Canceled {
			step = "cancelled"
		}
		if err := st.Record(ctx, tx, e.auditEvent(step, day)); err != nil {
			return err
		}
		return s.tellGoing(ctx, tx, st, e, day, day, e.newsOf(change, day))
	})
}

func (c Change) clean(e Event) (Change, error) {
	switch {
	case len(e.changes) >= maxChanges && c != (Change{}):
		return c, fault.New(fault.Conflict,
			"A series can have {limit} changes. End it, and start a new one.", msg.Number("limit", maxChanges))
	case c.Details == nil:
		return c, nil
	case e.Repeat == "":
		return c, fault.New(fault.Conflict, "This event does not repeat, so edit the event itself.")
	}
	var check input.Check
	details := c.Details.clean(&check)
	if details.AllDay() != e.AllDay() {
		check.Fail("start_time", "Keep it all-day, or timed, like the rest of the series.")
	}
	c.Details = &details
	return c, check.Err()
}

func (c Change) save(ctx context.Context, tx *db.Tx, orgID, eventID uuid.UUID, day string) error {
	q := calendardb.New(tx)
	if c == (Change{}) {
		return q.DeleteChange(ctx, calendardb.DeleteChangeParams{OrgID: orgID, EventID: eventID, SeriesDay: day})
	}
	return q.SaveChange(ctx, calendardb.SaveChangeParams{
		OrgID: orgID, EventID: eventID, SeriesDay: day, Content: db.ToJSON(c),
	})
}
