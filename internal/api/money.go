package api

import (
	"context"
	"net/http"

	"muster/internal/core/access"
	"muster/internal/feature/money"
)

func (api *API) money() {
	api.tag = "Money"
	const root = "/api/orgs/{slug}/money"
	answer(api, op{route: "GET " + root, summary: "Show who owes what, and what each trip has collected"},
		ofOrg(api.Money.Overview))
	download(api, op{
		route:   "GET " + root + "/entries.csv",
		summary: "Export every entry",
	}, "text/csv; charset=utf-8", ofOrg(api.Money.Export))
	answer(api, op{route: "GET " + root + "/settings", summary: "Show the payment settings"}, ofOrg(api.Money.Settings))
	act(api, op{route: "PUT " + root + "/settings", summary: "Replace the payment settings"},
		withOrgBody(api.Money.SaveSettings))
	answer(api, op{route: "POST " + root + "/dues", summary: "Preview dues, or charge them with commit"},
		func(ctx context.Context, a access.Actor, in *orgBody[money.Dues]) (money.Charged, error) {
			return api.Money.ChargeDues(ctx, a, in.Slug, in.Body)
		})
	answer(api, op{route: "POST " + root + "/reminders", summary: "Remind those with something due within a week"},
		ofOrg(api.Money.Remind))
	list(api, op{
		route:   "GET " + root + "/decisions",
		summary: "List reported payments, withdrawals and duplicate charges that wait for a treasurer",
	}, ofOrg(api.Money.Decisions))
	act(api, op{route: "POST " + root + "/decisions/{id}", summary: "Settle one"}, withRecordBody(api.Money.Decide))
	list(api, op{route: "GET " + root + "/accounts", summary: "List the accounts of the caller's family"},
		ofOrg(api.Money.Family))
	answer(api, op{route: "GET " + root + "/accounts/{id}", summary: "Show a person's statement"},
		ofRecord(api.Money.Statement))
	act(api, op{
		route:   "POST " + root + "/accounts/{id}/reports",
		summary: "Report a payment for a treasurer to confirm",
	}, withRecordBody(api.Money.Report))
	answer(api, op{
		route:   "POST " + root + "/accounts/{id}/entries",
		summary: "Add an entry",
		status:  http.StatusCreated,
	}, func(ctx context.Context, a access.Actor, in *recordBody[money.EntryDraft]) (money.Entry, error) {
		return api.Money.Post(ctx, a, in.Slug, in.id(), in.Body)
	})
}
