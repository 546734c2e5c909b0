package demo

import (
	"muster/internal/demo/fakestripe"
	"muster/internal/feature/checkout"
)

// cardPayments connects the troop to the fake Stripe, and has a parent pay for both her children.
func (s seeder) cardPayments(troop sampleOrg, fake *fakestripe.Stripe) {
	keys := checkout.Keys{Key: "rk_test_sample", WebhookSecret: "whsec_sample", Banks: true}
	leader := s.as(troopLeader)
	mother := s.as(parent)
	fake.AddAccount(keys.Key, must(s.Checkouts.Connection(s.ctx, leader, troop.Slug)).WebhookURL, keys.WebhookSecret)
	check(s.Checkouts.Connect(s.ctx, leader, troop.Slug, keys))
	var basket checkout.Basket
	for _, child := range must(s.Roster.Household(s.ctx, mother, troop.Slug))[1:] {
		basket.Shares = append(basket.Shares, checkout.Share{PersonID: child.ID, Amount: 1000})
	}
	// The site is not listening yet, so the event goes straight to the use case.
	event := fake.Complete(must(s.Checkouts.Pay(s.ctx, mother, troop.Slug, basket)).URL, false)
	check(s.Checkouts.Webhook(s.ctx, troop.ID, event.Payload, event.Signature()))
}
