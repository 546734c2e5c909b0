package api

import (
	"context"
	"net/http"

	"muster/internal/core/access"
	"muster/internal/feature/ledger"
)

func (api *API) money() {
	api.tag = "Money"
	const money = "/api/orgs/{slug}/money"
	answer(api, op{route: "GET " + money, summary: "Show who owes what, and what each trip has collected"}, ofOrg(api.Ledger.Overview))
	download(api, op{route: "GET " + money + "/entries.csv", summary: "Export every entry"}, "text/csv; charset=utf-8", ofOrg(api.Ledger.Export))
	answer(api, op{route: "GET " + money + "/settings", summary: "Show the payment settings"}, ofOrg(api.Ledger.Settings))
	act(api, op{route: "PUT " + money + "/settings", summary: "Replace the payment settings"}, onOrg(api.Ledger.SaveSettings))
	answer(api, op{route: "POST " + money + "/dues", summary: "Preview dues, or charge them with commit"},
		func(ctx context.Context, a access.Actor, in *orgBody[ledger.Dues]) (ledger.Charged, error) {
			return api.Ledger.ChargeDues(ctx, a, in.Slug, in.Body)
		})
	answer(api, op{route: "POST " + money + "/reminders", summary: "Remind those with something due within a week"}, ofOrg(api.Ledger.Remind))
	list(api, op{
		route:   "GET " + money + "/decisions",
		summary: "List reported payments, withdrawals and duplicate charges that wait for a treasurer",
	}, ofOrg(api.Ledger.Decisions))
	act(api, op{route: "POST " + money + "/decisions/{id}", summary: "Settle one"}, withRecord(api.Ledger.Decide))
	list(api, op{route: "GET " + money + "/accounts", summary: "List the accounts of the caller's family"}, ofOrg(api.Ledger.Family))
	answer(api, op{route: "GET " + money + "/accounts/{id}", summary: "Show a person's statement"}, ofRecord(api.Ledger.Account))
	act(api, op{route: "POST " + money + "/accounts/{id}/reports", summary: "Report a payment for a treasurer to confirm"}, withRecord(api.Ledger.Report))
	answer(api, op{route: "POST " + money + "/accounts/{id}/entries", summary: "Add an entry", status: http.StatusCreated},
		func(ctx context.Context, a access.Actor, in *recordBody[ledger.Posting]) (ledger.Entry, error) {
			return api.Ledger.Post(ctx, a, in.Slug, in.id(), in.Body)
		})
}

func (api *API) sales() {
	api.tag = "Sales"
	const fundraisers = "/api/orgs/{slug}/fundraisers"
	list(api, op{route: "GET " + fundraisers, summary: "List fundraisers, newest first"}, ofOrg(api.Sales.List))
	saves(api, fundraisers, "a fundraiser", api.Sales.Save)
	answer(api, op{route: "GET " + fundraisers + "/{id}", summary: "Show the orders that the caller may see, by child and by product"}, ofRecord(api.Sales.Get))
	act(api, op{route: "POST " + fundraisers + "/{id}/children/{part}", summary: "Record an order for one of the caller's children"}, onPart(api.Sales.Record))
	act(api, op{route: "DELETE " + fundraisers + "/{id}/orders/{part}", summary: "Remove an order"},
		func(ctx context.Context, a access.Actor, in *Nested) error {
			return api.Sales.Remove(ctx, a, in.Slug, in.id(), in.part())
		})
	act(api, op{route: "POST " + fundraisers + "/{id}/handovers", summary: "Mark orders' money as handed in"}, withRecord(api.Sales.HandIn))
	act(api, op{route: "POST " + fundraisers + "/{id}/credits", summary: "Credit each child's share of what they have handed in"}, onRecord(api.Sales.Credit))
}
