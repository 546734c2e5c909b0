package demo

import (
	"slices"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/roster"
	"muster/internal/feature/money"
	"muster/internal/feature/sales"
	"muster/internal/feature/student"
	"muster/internal/feature/trip"
)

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
