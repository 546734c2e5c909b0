package api

import (
	"context"
	"net/http"

	"muster/internal/core/access"
	"muster/internal/feature/checkout"
)

func (api *API) checkouts() {
	api.tag = "Online payments"
	const money, wallets = "/api/orgs/{slug}/money", "/api/me/payment-methods"
	answer(api, op{route: "GET " + money + "/stripe", summary: "Show the connection to Stripe, without its secrets"},
		ofOrg(api.Checkouts.Connection))
	act(api, op{route: "PUT " + money + "/stripe", summary: "Test and store Stripe's keys"},
		withOrgBody(api.Checkouts.Connect))
	act(api, op{route: "DELETE " + money + "/stripe", summary: "Disconnect Stripe"},
		func(ctx context.Context, a access.Actor, in *InOrg) error {
			return api.Checkouts.Disconnect(ctx, a, in.Slug)
		})
	act(api, op{route: "POST " + money + "/stripe/test", summary: "Try the stored key"},
		func(ctx context.Context, a access.Actor, in *InOrg) error { return api.Checkouts.Test(ctx, a, in.Slug) })
	answer(api, op{route: "GET " + money + "/online", summary: "Show how the caller's family can pay online"},
		ofOrg(api.Checkouts.Options))
	answer(api, op{route: "GET " + money + "/checkouts", summary: "List online payments, newest first"},
		searching(api.Checkouts.Payments))
	answer(api, op{
		route:   "POST " + money + "/checkouts",
		summary: "Start a payment for the caller's family",
		status:  http.StatusCreated,
	}, func(ctx context.Context, a access.Actor, in *orgBody[checkout.Basket]) (checkout.Checkout, error) {
		return api.Checkouts.Pay(ctx, a, in.Slug, in.Body)
	})
	answer(api, op{
		route:   "POST " + money + "/accounts/{id}/refunds",
		summary: "Refund an online payment through Stripe",
	}, func(ctx context.Context, a access.Actor, in *recordBody[checkout.Refund]) (checkout.Refunded, error) {
		return api.Checkouts.Refund(ctx, a, in.Slug, in.id(), in.Body)
	})
	answer(api, op{route: "GET /api/me/checkouts/{id}", summary: "Show how one of the caller's checkouts stands"},
		func(ctx context.Context, a access.Actor, in *ByID) (checkout.Checkout, error) {
			return api.Checkouts.Get(ctx, a, in.id())
		})
	list(api, op{
		route:   "GET " + wallets,
		summary: "List the caller's organizations that take cards, with what is saved",
	}, func(ctx context.Context, a access.Actor, _ *none) ([]checkout.Wallet, error) {
		return api.Checkouts.Wallets(ctx, a)
	})
	answer(api, op{
		route:   "POST " + wallets + "/{id}",
		summary: "Start saving a payment method with the organization of this ID",
		status:  http.StatusCreated,
	}, func(ctx context.Context, a access.Actor, in *ByID) (checkout.Checkout, error) {
		return api.Checkouts.AddMethod(ctx, a, in.id())
	})
	act(api, op{route: "DELETE " + wallets + "/{id}", summary: "Remove it"},
		func(ctx context.Context, a access.Actor, in *ByID) error {
			return api.Checkouts.RemoveMethod(ctx, a, in.id())
		})
}
