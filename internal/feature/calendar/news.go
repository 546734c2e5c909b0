package calendar

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/notify"
	"muster/internal/core/roster"
	"muster/internal/feature/calendar/calendardb"
	"muster/internal/infra/db"
	"muster/internal/infra/fault"
	"muster/internal/infra/msg"
)

// never sorts after every day.
const never = "9999"

// summary follows "Your family had said yes to it."
func (d Details) summary() string {
	layout := map[bool]string{true: "Monday, January 2", false: "Monday, January 2, at 3:04 pm"}[d.AllDay()]
	text := " It now starts on " + instant(d.StartsOn, d.StartTime, time.UTC).Format(layout) + "."
	if d.Place != "" {
		text += " Place: " + d.Place + "."
	}
	return text
}

// reschedule asks before an edit leaves coming replies or changes without their day, and tells those who are going.
func (s *Service) reschedule(ctx context.Context, tx *db.Tx, st access.Standing, e Event, d Draft) error {
	today := st.Org.Today(tx.Now())
	replies, err := calendardb.New(tx).Replies(ctx, calendardb.RepliesParams{OrgID: st.Org.ID, EventID: e.ID, FirstDay: e.replyDay(today), LastDay: e.replyDay(never)})
	orphaned := func(day string) bool {
		if day == "" {
			return d.Repeat != ""
		}
		return day >= today && e.fallsOn(day) && (!d.fallsOn(day) || (e.Repeat != "" && d.Repeat == ""))
	}
	loses := slices.ContainsFunc(e.changedDays(), orphaned) || slices.ContainsFunc(replies, func(r calendardb.RepliesRow) bool { return orphaned(r.SeriesDay) })
	switch {
	case err != nil:
		return err
	case loses && !d.Discard:
		return fault.OnField(fault.Conflict, "discard", "Some coming days have replies, or were changed or called off, and the event would no longer fall on them. Confirm that those can be lost, or keep the days.")
	case loses:
		return s.tellGoing(ctx, tx, st, e, today, never, "has changed", d.summary()+" Please check it, and reply again.")
	case d.StartsOn != e.StartsOn || d.StartTime != e.StartTime || d.Place != e.Place:
		return s.tellGoing(ctx, tx, st, e, today, never, "has changed", d.summary())
	}
	return nil
}

// tellGoing notifies the families who said yes to any occurrence between two days, as feeds are slow to refresh.
func (s *Service) tellGoing(ctx context.Context, tx *db.Tx, st access.Standing, e Event, first, last, news, more string) error {
	if e.Repeat == "" && e.EndsOn < first {
		return nil
	}
	rows, rowsErr := calendardb.New(tx).Replies(ctx, calendardb.RepliesParams{OrgID: st.Org.ID, EventID: e.ID, FirstDay: e.replyDay(first), LastDay: e.replyDay(last)})
	var ids []uuid.UUID
	for _, r := range rows {
		if r.Going {
			ids = append(ids, r.PersonID)
		}
	}
	people, peopleErr := roster.Briefs(ctx, tx, st.Org, ids)
	adults, err := roster.Reachable(ctx, tx, st.Org, people)
	return errors.Join(rowsErr, peopleErr, err, s.notify.Send(ctx, tx, notify.Notice{
		Org: st.Org.ID, Topic: notify.Activities, Title: msg.Unconverted(e.Title + " " + news), Body: msg.Unconverted("Your family had said yes to it." + more), Action: msg.New("Open the calendar"), Path: st.Org.Path("/calendar"),
	}, slices.DeleteFunc(roster.Accounts(adults), st.Actor.Is)...))
}
