package e2e

import (
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/emersion/go-ical"

	"muster/e2e/kit"
)

func newYorkChurch(s *kit.Site) kit.Org {
	admin := s.Register("Ada Admin")
	made := admin.Call(
		"POST /api/onboarding/create-organization",
		with(kit.ChurchBody("Grace Chapel"), "time_zone", "America/New_York"),
	).Want(201)
	church := kit.Org{Admin: admin, Slug: made.Str("slug"), Code: made.Str("join_code")}
	church.Call("DELETE /samples").Want(204)
	return church
}

// readFeed uses another library than the one that writes the feed.
func readFeed(t *testing.T, reply kit.Reply) (*ical.Calendar, map[string]ical.Event) {
	t.Helper()
	for line := range strings.SplitSeq(reply.Want(200).Body, "\r\n") {
		if len(line) > 75 || strings.ContainsAny(line, "\r\n") {
			t.Errorf("a bad line: %q", line)
		}
	}
	feed, err := ical.NewDecoder(strings.NewReader(reply.Body)).Decode()
	if err == nil {
		err = ical.NewEncoder(new(strings.Builder)).Encode(feed) // which checks each component's required parts
	}
	if err != nil {
		t.Fatalf("%v\n%s", err, reply.Body)
	}
	events := map[string]ical.Event{}
	for _, e := range feed.Events() {
		title, _ := e.Props.Text(ical.PropSummary)
		events[title] = e
	}
	return feed, events
}

func startsInUTC(t *testing.T, e ical.Event) (starts []string) {
	set, err := e.RecurrenceSet(time.UTC)
	if err != nil || set == nil {
		t.Fatalf("no recurrence: %v", err)
	}
	for _, start := range set.All() {
		starts = append(starts, start.UTC().Format("01-02 15:04"))
	}
	return starts
}

// make test puts the server in UTC.
func TestWeeklyEventsKeepTheirLocalTimeAcrossDaylightSaving(t *testing.T) {
	kit.Each(t, func(t *testing.T, s *kit.Site) {
		church := newYorkChurch(s)
		visitor := s.Visitor()
		for title, at := range map[string]string{"Evening": "7pm", "Midnight": "00:00"} {
			church.Call("POST /events", obj{
				"title":      title,
				"starts_on":  "2027-03-07",
				"start_time": at,
				"repeat":     "weekly",
				"until":      "2027-03-21",
				"public":     true,
			}).Want(201)
		}
		camp := "Camp; tents, \\ and “é” " + strings.Repeat("é", 60)
		church.Call("POST /events", obj{
			"title":       camp,
			"starts_on":   "2027-03-12",
			"ends_on":     "2027-03-14",
			"description": "a\r\nEND:VEVENT",
			"public":      true,
		}).Want(201)

		visitor.Call(church.Route("GET /calendar?from=2027-03-01&to=2027-03-31")).Is(
			`items.#(title=="Evening")#.start`,
			`["2027-03-07T19:00:00-05:00","2027-03-14T19:00:00-04:00","2027-03-21T19:00:00-04:00"]`,
			`items.#(title=="Midnight")#.start`,
			`["2027-03-07T00:00:00-05:00","2027-03-14T00:00:00-05:00","2027-03-21T00:00:00-04:00"]`)
		for _, view := range []string{"?month=2027-03", "?view=agenda&from=2027-03-01"} {
			page := visitor.Open(church.Path("/calendar"+view)).
				Has("Fri, Mar 12 – Sun, Mar 14, 2027").
				Lacks("11:00 pm", "Mar 13,", "Mar 15,", "Mar 20,", "Mar 28,")
			for _, day := range []string{"7", "14", "21"} {
				page.Has("Sun, Mar "+day+", 7:00 pm – 8:00 pm", "Sun, Mar "+day+", 12:00 am – 1:00 am")
			}
		}

		feed, events := readFeed(t, visitor.Open(church.Path("/calendar.ics")))
		for title, want := range map[string][]string{
			"Evening":  {"03-08 00:00", "03-14 23:00", "03-21 23:00"},
			"Midnight": {"03-07 05:00", "03-14 05:00", "03-21 04:00"},
		} {
			if got := startsInUTC(t, events[title]); !slices.Equal(got, want) {
				t.Errorf("%s starts at %v UTC, want %v", title, got, want)
			}
		}
		end := events[camp].Props.Get(ical.PropDateTimeEnd)
		if len(events) != 3 || end == nil || end.Value != "20270315" ||
			end.ValueType() != ical.ValueDate {
			t.Errorf("the camp ends %v, among %d events", end, len(events))
		}
		if !slices.ContainsFunc(feed.Children[0].Children, func(period *ical.Component) bool {
			return period.Name == "DAYLIGHT" && period.Props.Get("DTSTART").Value == "20270314T020000" &&
				period.Props.Get("TZOFFSETTO").Value == "-0400"
		}) {
			t.Error("the feed's time zone lacks the change of 14 March")
		}
	})
}

func TestOneOccurrenceIsChangedOrCanceled(t *testing.T) {
	kit.Each(t, func(t *testing.T, s *kit.Site) {
		church := newYorkChurch(s)
		jen := s.Register("Jen Carter")
		other := s.Register("Oth Er")
		readFeed(t, s.Visitor().Open(church.Path("/calendar.ics")))
		liz := church.Add(child("Liz", "Carter"))
		self := admitParent(jen, church, liz)
		church.Admit(other)
		series := obj{
			"title":      "Supper",
			"starts_on":  "2037-01-30",
			"start_time": "18:00",
			"repeat":     "monthly",
			"until":      "2037-04-30",
			"rsvp":       true,
			"public":     true,
		}
		church.Call("POST /events", with(series, "end_time", "17:00")).Refuses("end_time", "after it starts")
		church.Call("POST /events", with(series, "ends_on", "2037-04-30")).Refuses("ends_on", "Repeats until")
		event := "/events/" + church.Call("POST /events", series).Want(201).Str("id")
		on := event + "/on/"

		jen.Call(church.Route("POST "+on+"2037-02-27/replies"), obj{
			"going":     []string{liz},
			"not_going": []string{self},
		}).Want(204)
		other.Call(church.Route("POST "+on+"2037-02-27/replies"), obj{"not_going": []string{liz}}).Want(404)
		church.Call("GET "+on+"2037-02-27").Is("replies.#.going", "[false,true]")
		church.Call("GET "+on+"2037-03-27").Is("replies.#", "0")
		other.Call(church.Route("GET " + on + "2037-02-27")).Want(200).Lacks("Carter")
		s.Visitor().
			Open(church.Path(strings.Replace(on, "events", "calendar", 1)+"2037-02-27")).
			Want(200).
			Lacks("Carter", "Who is coming")

		church.Call("PUT "+on+"2037-02-26", obj{"cancelled": true}).Want(404)
		church.Call("PUT "+on+"2037-02-27", obj{"cancelled": true}).Want(204)
		church.Call("PUT "+on+"2037-03-27", obj{
			"details": obj{"title": "Late supper", "starts_on": "2037-05-02", "start_time": "20:00"},
		}).Want(204)
		jen.Call("GET /api/notifications").Has("Supper on Feb 27, 2037 is canceled")
		jen.Call(church.Route("POST "+on+"2037-02-27/replies"), obj{"going": []string{self}}).Want(409)
		church.Call("GET /calendar?from=2037-02-01&to=2037-04-30").
			Is("items.#.starts_on", `["2037-02-27","2037-04-24"]`, "items.#.cancelled", "[true,false]")
		church.Call("GET /calendar?from=2037-05-01").Is("items.#.title", `["Late supper"]`)

		_, events := readFeed(t, s.Visitor().Open(church.Path("/calendar.ics")))
		got := startsInUTC(t, events["Supper"])
		if !slices.Equal(got, []string{"01-30 23:00", "03-27 22:00", "04-24 22:00"}) {
			t.Errorf("the series: %v", got)
		}
		if moved := events["Late supper"].Props; moved.Get("RECURRENCE-ID").Value != "20370327T180000" ||
			moved.Get("UID").Value != events["Supper"].Props.Get("UID").Value {
			t.Errorf("the moved one: %v", moved)
		}

		church.Call("PUT "+event, with(series, "start_time", "18:30")).Want(200)
		jen.Call("GET /api/notifications").Has("at 6:30 pm")
		thursdays := with(series, "starts_on", "2037-01-29")
		church.Call("PUT "+event, thursdays).Want(409).Is("errors.0.field", "discard")
		church.Call("PUT "+event, with(thursdays, "discard", true)).Want(200)
		jen.Call("GET /api/notifications").Has("reply again")
	})
}

func TestAPrivateFeedFollowsAccessAndCanBeRevoked(t *testing.T) {
	kit.Each(t, func(t *testing.T, s *kit.Site) {
		church := s.Church()
		hill := s.Register("Hal Hill").CreateChurch("Hill Chapel")
		pat := s.Register("Pat Lee")
		app := s.Visitor()
		choir := newGroup(church, "Choir", church.Admit(pat))
		youth := newGroup(church, "Youth")
		hill.Admit(pat)
		for title, event := range map[string]obj{
			"Members":   {},
			"Rehearsal": {"group_id": choir},
			"Lock-in":   {"group_id": youth},
		} {
			church.Call("POST /events", with(with(event, "title", title), "starts_on", "2037-01-01")).Want(201)
		}
		newTrip(hill, obj{"name": "Retreat"})
		address := func() string {
			pat.Call("PUT /api/me/feed", obj{"enabled": true}).Want(204)
			return strings.TrimPrefix(pat.Call("GET /api/me/feed").Str("url"), s.URL)
		}
		first := address()
		readFeed(t, app.Open(first).Has("Members", "Rehearsal", "Retreat").Lacks("Lock-in", "Youth night"))
		app.Open(church.Path("/calendar.ics")).Lacks("Members", "Rehearsal")
		pat.Send(hill.Path("/leave")).Want(303)
		app.Open(first).Want(200).Lacks("Retreat")

		second := address()
		app.Open(first).Want(404)
		app.Open(second).Want(200)
		pat.Call("PUT /api/me/feed", obj{"enabled": false}).Want(204)
		app.Open(second).Want(404)
	})
}
