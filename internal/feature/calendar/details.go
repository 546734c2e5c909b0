package calendar

import (
	"cmp"
	"strings"
	"time"

	"muster/internal/core/access"
	"muster/internal/core/roster"
	"muster/internal/infra/clock"
	"muster/internal/infra/input"
	"muster/internal/infra/msg"
)

const (
	clockLayout = "15:04"
	// maxDays bounds an event's length, and the span that is listed at once.
	maxDays = 366
)

// Details say what an event is and when it happens. Days and times are in the organization's zone, so they hold across
// daylight saving.
type Details struct {
	Title       string `json:"title" doc:"Required."`
	Place       string `json:"place"`
	Description string `json:"description" doc:"Markdown."`
	StartsOn    string `json:"starts_on" doc:"Required. YYYY-MM-DD."`
	StartTime   string `json:"start_time" doc:"HH:MM; empty for all day."`
	EndsOn      string `json:"ends_on" doc:"The last day, included; the first unless given."`
	EndTime     string `json:"end_time" doc:"HH:MM; an hour after the start unless given."`
}

// AllDay reports whether it has no times.
func (d Details) AllDay() bool { return d.StartTime == "" }

func daysBetween(from, to string) int {
	return int((clock.Date(to).Unix() - clock.Date(from).Unix()) / 86400)
}

// movedTo moves the details to start on another day.
func (d Details) movedTo(day string) Details {
	d.StartsOn, d.EndsOn = day, clock.AddDays(day, daysBetween(d.StartsOn, d.EndsOn))
	return d
}

// instant is a wall-clock time in a zone. One that the clocks skip falls after the gap, as in RFC 5545.
func instant(day, timeOfDay string, zone *time.Location) time.Time {
	const layout = time.DateOnly + clockLayout
	wall, _ := time.Parse(layout, day+cmp.Or(timeOfDay, "00:00"))
	t := time.Date(wall.Year(), wall.Month(), wall.Day(), wall.Hour(), wall.Minute(), 0, 0, zone)
	shown, _ := time.Parse(layout, t.Format(layout))
	return t.Add(max(0, wall.Sub(shown)))
}

func readClock(check *input.Check, field, typed string) string {
	typed = strings.NewReplacer(" ", "", "A.M.", "AM", "P.M.", "PM", ".", ":").Replace(strings.ToUpper(typed))
	for _, layout := range []string{clockLayout, time.TimeOnly, "3:04PM", "3PM"} {
		if t, err := time.Parse(layout, typed); err == nil {
			return t.Format(clockLayout)
		}
	}
	if typed != "" {
		check.Fail(field, "Write the time like 19:00 or 7pm.")
	}
	return ""
}

func (d Details) clean(check *input.Check) Details {
	d.Title = check.Line("title", "a title", d.Title, input.MaxTitle)
	d.Place = check.OptionalLine("place", "the place", d.Place, input.MaxTitle)
	d.Description = check.OptionalText("description", "the description", d.Description, maxDescription)
	oneDay := strings.TrimSpace(d.EndsOn) == ""
	if oneDay {
		d.EndsOn = d.StartsOn
	}
	days := roster.CleanRequiredSpan(check, access.Span{StartsOn: d.StartsOn, EndsOn: d.EndsOn})
	d.StartsOn, d.EndsOn = days.StartsOn, days.EndsOn
	d.StartTime = readClock(check, "start_time", d.StartTime)
	d.EndTime = readClock(check, "end_time", d.EndTime)
	switch {
	case check.Failed("starts_on") || check.Failed("ends_on") || check.Failed("start_time") || check.Failed("end_time"):
	case daysBetween(d.StartsOn, d.EndsOn) >= maxDays:
		check.Fail("ends_on",
			"An event can last up to {limit} days. To hold it again and again, make it repeat.",
			msg.Number("limit", maxDays))
	case d.AllDay() && d.EndTime != "":
		check.Fail("start_time", "Enter the start time, or clear both times for an all-day event.")
	case d.AllDay():
	case d.EndTime == "":
		end := instant(d.EndsOn, d.StartTime, time.UTC).Add(time.Hour)
		d.EndsOn = end.Format(time.DateOnly)
		d.EndTime = end.Format(clockLayout)
	case d.EndsOn+d.EndTime <= d.StartsOn+d.StartTime:
		check.Fail("end_time", "It must end after it starts. If it runs past midnight, give the next day as its last.")
	}
	return d
}
