package api

import (
	"context"

	"muster/internal/core/access"
	"muster/internal/feature/calendar"
)

type daySpan struct {
	InOrg
	From string `query:"from" doc:"YYYY-MM-DD; today unless given."`
	To   string `query:"to" doc:"Up to 366 days later; 60 unless given."`
}

// OnDay names one occurrence of an event.
type OnDay struct {
	OrgRecord
	Day string `path:"day" doc:"The day that the series gives it."`
}

type dayBody[T any] struct {
	OnDay
	Body T
}

func (api *API) calendar() {
	api.tag = "Calendar"
	const events = "/api/orgs/{slug}/events"
	answer(api, op{
		route:   "GET /api/orgs/{slug}/calendar",
		summary: "List occurrences and trips; for a visitor, the public ones",
		public:  true,
	}, func(ctx context.Context, a access.Actor, in *daySpan) (calendar.Listing, error) {
		return api.Calendar.List(ctx, a, in.Slug, in.From, in.To)
	})
	saves(api, events, "an event", api.Calendar.Save)
	answer(api, op{route: "GET " + events + "/{id}", summary: "Show an event as it was written"},
		ofRecord(api.Calendar.Get))
	act(api, op{route: "DELETE " + events + "/{id}", summary: "Delete an event and all its occurrences"},
		onRecord(api.Calendar.Delete))
	answer(api, op{
		route:   "GET " + events + "/{id}/on/{day}",
		summary: "Show one occurrence, with replies",
		public:  true,
	}, func(ctx context.Context, a access.Actor, in *OnDay) (calendar.OccurrenceDetail, error) {
		return api.Calendar.Occurrence(ctx, a, in.Slug, in.id(), in.Day)
	})
	act(api, op{route: "PUT " + events + "/{id}/on/{day}", summary: "Change or cancel one occurrence; {} restores it"},
		func(ctx context.Context, a access.Actor, in *dayBody[calendar.Change]) error {
			return api.Calendar.ChangeOccurrence(ctx, a, in.Slug, in.id(), in.Day, in.Body)
		})
	act(api, op{route: "POST " + events + "/{id}/on/{day}/replies", summary: "Reply for the caller's family"},
		func(ctx context.Context, a access.Actor, in *dayBody[calendar.Answers]) error {
			return api.Calendar.Reply(ctx, a, in.Slug, in.id(), in.Day, in.Body)
		})
	answer(api, op{route: "GET /api/me/feed", summary: "Show the address of the caller's private iCalendar feed"},
		func(ctx context.Context, a access.Actor, _ *none) (calendar.Address, error) {
			return api.Calendar.FeedAddress(ctx, a)
		})
	act(api, op{route: "PUT /api/me/feed", summary: "Revoke the caller's feed and, if enabled, start a new one"},
		func(ctx context.Context, a access.Actor, in *body[Switch]) error {
			return api.Calendar.SetFeed(ctx, a, in.Body.Enabled)
		})
}
