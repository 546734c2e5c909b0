package calendar

import (
	"maps"
	"slices"
	"strings"
	"time"

	ics "github.com/arran4/golang-ical"

	"muster/internal/core/access"
	"muster/internal/infra/clock"
)

const (
	icalDay  = "20060102"
	icalTime = "20060102T150405"
	// zoneYears is how far back and ahead a feed spells out each zone's changes of clock.
	zoneYears = 10
)

// feed is an RFC 5545 calendar being built.
type feed struct {
	*ics.Calendar
	baseURL string
	now     time.Time
	zones   map[string]*time.Location
}

func newFeed(name, baseURL string, now time.Time) *feed {
	f := &feed{Calendar: ics.NewCalendarFor("Muster"), baseURL: baseURL, now: now, zones: map[string]*time.Location{}}
	f.SetXWRCalName(name)
	return f
}

// moment is a day, or a local time with its zone, as a value and its parameter.
func (f *feed) moment(day, timeOfDay string, zone *time.Location) (string, ics.PropertyParameter) {
	if timeOfDay == "" {
		return clock.Date(day).Format(icalDay), ics.WithValue(string(ics.ValueDataTypeDate))
	}
	f.zones[zone.String()] = zone
	return instant(day, timeOfDay, time.UTC).Format(icalTime), ics.WithTZID(zone.String())
}

func (f *feed) stamp(v *ics.VEvent, property ics.ComponentProperty, day, timeOfDay string, zone *time.Location) {
	value, parameter := f.moment(day, timeOfDay, zone)
	v.AddProperty(property, value, parameter)
}

func (f *feed) component(e Event, o Occurrence, place access.Place) *ics.VEvent {
	v := f.AddEvent(e.ID.String() + "@muster")
	v.SetDtStampTime(e.updatedAt)
	v.SetLastModifiedAt(e.updatedAt)
	v.SetSequence(int(e.revision))
	v.SetSummary(o.Title)
	v.SetURL(f.baseURL + place.Path(o.Path()))
	v.SetDescription(strings.TrimSpace(place.Name + "\n\n" + o.Description))
	if o.Place != "" {
		v.SetLocation(o.Place)
	}
	if o.AllDay() {
		o.EndsOn = clock.AddDays(o.EndsOn, 1) // DTEND is the first day after it
	}
	f.stamp(v, ics.ComponentPropertyDtStart, o.StartsOn, o.StartTime, place.Zone)
	f.stamp(v, ics.ComponentPropertyDtEnd, o.EndsOn, o.EndTime, place.Zone)
	return v
}

func (f *feed) add(e Event, place access.Place) {
	series := f.component(e, Event{ID: e.ID, Draft: e.Draft, trip: e.trip}.occurrence(e.StartsOn, place.Zone), place)
	switch {
	case e.Repeat == "" && e.changes[e.StartsOn].Canceled:
		series.SetStatus(ics.ObjectStatusCancelled)
		return
	case e.Repeat == "":
		return
	case e.Until == "":
		series.AddRrule(e.rule())
	case e.AllDay():
		series.AddRrule(e.rule() + ";UNTIL=" + clock.Date(e.Until).Format(icalDay))
	default:
		series.AddRrule(e.rule() + ";UNTIL=" + instant(e.Until, "23:59", place.Zone).UTC().Format(icalTime) + "Z")
	}
	for _, day := range e.changedDays() {
		if o := e.occurrence(day, place.Zone); o.Canceled {
			f.stamp(series, ics.ComponentPropertyExdate, day, e.StartTime, place.Zone)
		} else {
			f.stamp(f.component(e, o, place), ics.ComponentPropertyRecurrenceId, day, e.StartTime, place.Zone)
		}
	}
}

// describe lists a zone's offsets one by one, as Go knows its changes but not its rules.
func (f *feed) describe(zone *time.Location) *ics.VTimezone {
	described := ics.NewTimezone(zone.String())
	t := f.now.AddDate(-zoneYears, 0, 0).In(zone)
	onset := time.Unix(0, 0).In(zone)
	before := t
	for !t.IsZero() && t.Year() <= f.now.Year()+zoneYears {
		_, was := before.Zone()
		var period ics.ComponentBase
		period.AddProperty(ics.ComponentPropertyDtStart, onset.In(time.FixedZone("", was)).Format(icalTime))
		period.AddProperty(ics.ComponentProperty(ics.PropertyTzoffsetfrom), before.Format("-0700"))
		period.AddProperty(ics.ComponentProperty(ics.PropertyTzoffsetto), t.Format("-0700"))
		if t.IsDST() {
			described.Components = append(described.Components, &ics.Daylight{ComponentBase: period})
		} else {
			described.Components = append(described.Components, &ics.Standard{ComponentBase: period})
		}
		before = t
		t = nextChange(t)
		onset = t
	}
	return described
}

// nextChange is when the offset next differs, or zero if that is over a year away.
// Time.ZoneBounds would also stop at each new year, and can stall there.
func nextChange(t time.Time) time.Time {
	_, offset := t.Zone()
	for range 53 {
		t = t.Add(7 * 24 * time.Hour)
		if _, then := t.Zone(); then != offset {
			start, _ := t.ZoneBounds()
			return start
		}
	}
	return time.Time{}
}

func (f *feed) bytes() []byte {
	if len(f.Components) == 0 {
		f.zones["UTC"] = time.UTC // a calendar must hold something
	}
	for _, name := range slices.Sorted(maps.Keys(f.zones)) {
		f.Components = slices.Insert(f.Components, 0, ics.Component(f.describe(f.zones[name])))
	}
	return []byte(f.Serialize(ics.WithNewLineWindows))
}
