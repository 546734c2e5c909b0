package demo

import (
	"muster/internal/demo/fakestripe"
	"muster/internal/feature/card"
)

// cards connects the troop to the stand-in, and has a parent pay for both her children.
func (s seeder) cards(troop sample, fake *fakestripe.Stripe) {
	keys, leader, mother := card.Keys{Key: "rk_test_sample", WebhookSecret: "whsec_sample", Banks: true}, s.as(troopLeader), s.as(parent)
	fake.Open(keys.Key, must(s.Cards.Connection(s.ctx, leader, troop.Slug)).WebhookURL, keys.WebhookSecret)
	check(s.Cards.Connect(s.ctx, leader, troop.Slug, keys))
	var basket card.Basket
	for _, child := range must(s.Roster.Household(s.ctx, mother, troop.Slug))[1:] {
		basket.Shares = append(basket.Shares, card.Share{PersonID: child.ID, Amount: 1000})
	}
	// The site is not listening yet, so the event is handed over.
	event := fake.Complete(must(s.Cards.Pay(s.ctx, mother, troop.Slug, basket)).URL, false)
	check(s.Cards.Webhook(s.ctx, troop.ID, event.Payload, event.Signature()))
}
