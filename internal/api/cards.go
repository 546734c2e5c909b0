package api

import (
	"context"
	"net/http"

	"muster/internal/core/access"
	"muster/internal/feature/card"
)

func (api *API) cards() {
	api.tag = "Online payments"
	const money, wallets = "/api/orgs/{slug}/money", "/api/me/payment-methods"
	answer(api, op{route: "GET " + money + "/stripe", summary: "Show the connection to Stripe, without its secrets"}, ofOrg(api.Cards.Connection))
	act(api, op{route: "PUT " + money + "/stripe", summary: "Test and store Stripe's keys"}, onOrg(api.Cards.Connect))
	act(api, op{route: "DELETE " + money + "/stripe", summary: "Disconnect Stripe"},
		func(ctx context.Context, a access.Actor, in *InOrg) error {
			return api.Cards.Disconnect(ctx, a, in.Slug)
		})
	act(api, op{route: "POST " + money + "/stripe/test", summary: "Try the stored key"},
		func(ctx context.Context, a access.Actor, in *InOrg) error { return api.Cards.Test(ctx, a, in.Slug) })
	answer(api, op{route: "GET " + money + "/online", summary: "Show how the caller's family can pay online"}, ofOrg(api.Cards.Offer))
	answer(api, op{route: "GET " + money + "/checkouts", summary: "List online payments, newest first"}, searching(api.Cards.Payments))
	answer(api, op{route: "POST " + money + "/checkouts", summary: "Start a payment for the caller's family", status: http.StatusCreated},
		func(ctx context.Context, a access.Actor, in *orgBody[card.Basket]) (card.Checkout, error) {
			return api.Cards.Pay(ctx, a, in.Slug, in.Body)
		})
	answer(api, op{route: "POST " + money + "/accounts/{id}/refunds", summary: "Refund an online payment through Stripe"},
		func(ctx context.Context, a access.Actor, in *recordBody[card.Refund]) (card.Refunded, error) {
			return api.Cards.Refund(ctx, a, in.Slug, in.id(), in.Body)
		})
	answer(api, op{route: "GET /api/me/checkouts/{id}", summary: "Show how one of the caller's checkouts stands"},
		func(ctx context.Context, a access.Actor, in *ByID) (card.Checkout, error) {
			return api.Cards.Own(ctx, a, in.id())
		})
	list(api, op{route: "GET " + wallets, summary: "List the caller's organizations that take cards, with what is saved"},
		func(ctx context.Context, a access.Actor, _ *none) ([]card.Wallet, error) {
			return api.Cards.Wallets(ctx, a)
		})
	answer(api, op{route: "POST " + wallets + "/{id}", summary: "Start saving a payment method with the organization of this ID", status: http.StatusCreated},
		func(ctx context.Context, a access.Actor, in *ByID) (card.Checkout, error) {
			return api.Cards.AddMethod(ctx, a, in.id())
		})
	act(api, op{route: "DELETE " + wallets + "/{id}", summary: "Remove it"},
		func(ctx context.Context, a access.Actor, in *ByID) error {
			return api.Cards.RemoveMethod(ctx, a, in.id())
		})
}
