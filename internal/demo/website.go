package demo

import (
	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/group"
	"muster/internal/feature/calendar"
	"muster/internal/feature/library"
	"muster/internal/feature/trip"
	"muster/internal/feature/website"
)

var public = group.Visibility{Public: true}

func (s seeder) site(in sampleOrg, about, meeting, block string) {
	admin := s.as(in.admin)
	check(s.Websites.RemoveSamples(s.ctx, admin, in.Slug))
	check(s.Websites.SetAbout(s.ctx, admin, in.Slug, website.About{Description: about, Website: "https://example.org"}))
	for kind, content := range map[library.Kind]library.Content{
		library.Blocks: {Title: "Your first visit", Body: block},
		library.FAQs: {
			Title: "Can we come before we join?",
			Body:  "Of course. Come to any public event, and say hello.",
		},
		library.Resources: {Title: "Packing list", Body: "- A sleeping bag\n- Rain gear\n- A water bottle"},
	} {
		content.Visibility = public
		must(s.Library.Save(s.ctx, admin, in.Slug, kind, uuid.Nil, content))
	}
	weekly := must(s.Calendar.Save(s.ctx, admin, in.Slug, uuid.Nil, calendar.Draft{
		Details: calendar.Details{
			Title:     meeting,
			Place:     "The hall",
			StartsOn:  inDays(-19),
			StartTime: "18:30",
			EndTime:   "20:00",
		},
		Repeat:     "weekly",
		Visibility: public,
	}))
	check(s.Calendar.ChangeOccurrence(s.ctx, admin, in.Slug, weekly.ID, inDays(9), calendar.Change{Canceled: true}))
	must(s.Calendar.Save(s.ctx, admin, in.Slug, uuid.Nil, calendar.Draft{
		Details: calendar.Details{
			Title:       "Family supper",
			Description: "Bring a dish to share.",
			StartsOn:    inDays(4),
			StartTime:   "17:00",
			EndTime:     "19:00",
		},
		RSVP: true,
	}))
}

func (s seeder) portals(church, troop sampleOrg) {
	s.site(church,
		"A sample parish, with a choir, a youth group and a mission trip each summer.",
		"Youth night",
		"We meet on Sundays at **10 am**. Children are welcome throughout.")
	must(s.Trips.Save(s.ctx, s.as(churchAdmin), church.Slug, uuid.Nil, trip.Draft{
		Name:        "Youth mission trip",
		Place:       "Sample Valley, KY",
		Description: "A week of repairing homes, for ages 13 and up.",
		Span:        access.Span{StartsOn: inDays(170), EndsOn: inDays(176)},
		Cost:        45000,
		Capacity:    24,
		Public:      true,
	}))
	s.site(troop,
		"A sample troop that hikes, camps and builds things.",
		"Troop meeting",
		"Come to any meeting. You need **no uniform** to start.")
	s.camp(troop)
	s.memories(troop)
}
