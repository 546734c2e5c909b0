package demo

import (
	"slices"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/account"
	"muster/internal/core/group"
	"muster/internal/core/roster"
	"muster/internal/feature/calendar"
	"muster/internal/feature/library"
	"muster/internal/feature/memory"
	"muster/internal/feature/money"
	"muster/internal/feature/sales"
	"muster/internal/feature/student"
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

// camp fills a troop's trip, with a document in each state.
func (s seeder) camp(troop sampleOrg) {
	leader := s.as(troopLeader)
	mother := s.as(parent)
	check(
		s.Money.SaveSettings(s.ctx, leader, troop.Slug, money.Settings{
			Sales:        true,
			Deposit:      2500,
			Installments: 2,
			Methods:      money.Methods,
			Instructions: "Hand cash or a check to a leader at any meeting.",
		}),
	)
	camp := must(s.Trips.Save(s.ctx, leader, troop.Slug, uuid.Nil, trip.Draft{
		Name: "Lakeside camp", Place: "Camp Sample, IL", Description: "Three days of canoes, crafts and campfires.",
		Span: access.Span{StartsOn: inDays(40), EndsOn: inDays(42)}, Cost: 8500, Capacity: 5, Public: true,
	}))
	require := func(name string, kind trip.Kind, text string) uuid.UUID {
		return must(
			s.Trips.SaveRequirement(s.ctx, leader, troop.Slug, uuid.Nil, trip.RequirementDraft{
				TripID:       camp.ID,
				Name:         name,
				Kind:         kind,
				Text:         text,
				DueOn:        inDays(20),
				ChildrenOnly: kind == trip.Sign,
			}),
		).ID
	}
	slip := require("Permission slip", trip.Sign,
		"This is a sample. My child may go to Lakeside camp, and may swim and canoe there.")
	card := require("Insurance card", trip.Upload, "A photo of the front is enough.")
	health := require("Health form", trip.Paper, "")
	children := must(s.Roster.Household(s.ctx, mother, troop.Slug))[1:]
	maya := children[slices.IndexFunc(children, func(p roster.Brief) bool { return p.Name == studentName })].ID
	for _, child := range children {
		must(s.Trips.Enroll(s.ctx, mother, troop.Slug, camp.ID, child.ID))
		check(s.Trips.Upload(s.ctx, mother, troop.Slug, card, child.ID, samplePicture(1)))
	}
	must(s.Trips.Enroll(s.ctx, leader, troop.Slug, camp.ID, s.personIn(troop, troopLeader)))
	for _, name := range []string{"Tess Example", "June Example", "Rosa Example"} {
		must(s.Trips.Enroll(s.ctx, leader, troop.Slug, camp.ID, s.add(troop, name, 12)))
	}
	check(
		s.Trips.Sign(s.ctx, mother, troop.Slug, slip, maya, trip.Signature{
			Name:    parent,
			Version: must(s.Trips.DocumentHistory(s.ctx, mother, troop.Slug, slip, maya)).Version,
		}),
	)
	check(s.Trips.Review(s.ctx, leader, troop.Slug, card, maya, trip.Review{State: trip.Accepted}))
	check(
		s.Trips.Review(s.ctx, leader, troop.Slug, health, maya, trip.Review{
			State:      trip.OnPaper,
			ValidUntil: inDays(300),
		}),
	)
	must(
		s.Money.Post(s.ctx, leader, troop.Slug, maya, money.EntryDraft{
			Kind:   money.Payment,
			Amount: 4000,
			Method: "cash",
		}),
	)
	check(
		s.Money.Report(s.ctx, mother, troop.Slug, children[1].ID, money.Report{
			Amount:      2500,
			Method:      "cheque",
			Description: "Check 101",
		}),
	)
	cookies := must(
		s.Sales.Save(s.ctx, mother, troop.Slug, uuid.Nil, sales.Draft{
			Name:     "Winter cookies",
			Share:    15,
			Products: []sales.Product{{Name: "Mint", Price: 600}, {Name: "Lemon", Price: 550}},
		}),
	)
	for _, child := range children {
		check(
			s.Sales.Record(s.ctx, mother, troop.Slug, cookies.ID, child.ID, sales.Sale{
				Customer: "A neighbor",
				Lines:    []sales.Line{{Product: "Mint", Quantity: 4}, {Product: "Lemon", Quantity: 1}},
			}),
		)
	}
	check(s.Students.Give(s.ctx, mother, troop.Slug, maya, student.Login{Username: studentLogin, Password: password}))
}

func (s seeder) memories(troop sampleOrg) {
	visitor := access.Visitor("demo", "sample data")
	s.tokens[studentName] = must(
		s.Accounts.SignIn(s.ctx, visitor, account.Credentials{
			Email:    studentLogin,
			Password: password,
		}, account.Client{Kind: account.API}),
	).Token
	leader := s.as(troopLeader)
	scout := s.as(studentName)
	for i, text := range []string{
		"We reached the top just before sunset.",
		"The morning that the whole lake was still.",
		"Our tent stayed up all night!",
	} {
		m := must(
			s.Memories.Submit(s.ctx, scout, troop.Slug, memory.Draft{Text: text, Photos: [][]byte{samplePicture(i)}}),
		)
		if i < 2 {
			check(s.Memories.Moderate(s.ctx, leader, troop.Slug, m.ID, memory.Verdict{Status: memory.Approved}))
		}
	}
	must(s.Questions.Ask(s.ctx, scout, troop.Slug, "Can I bring my guitar to camp?"))
	asked := must(s.Questions.Ask(s.ctx, s.as(parent), troop.Slug, "Is there a bus to camp?"))
	check(s.Questions.Answer(s.ctx, leader, troop.Slug, asked.ID, "Yes. It leaves the hall at nine."))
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
