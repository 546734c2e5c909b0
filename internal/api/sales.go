package api

import (
	"context"

	"muster/internal/core/access"
)

func (api *API) sales() {
	api.tag = "Sales"
	const fundraisers = "/api/orgs/{slug}/fundraisers"
	list(api, op{route: "GET " + fundraisers, summary: "List fundraisers, newest first"}, ofOrg(api.Sales.List))
	saves(api, fundraisers, "a fundraiser", api.Sales.Save)
	answer(api, op{
		route:   "GET " + fundraisers + "/{id}",
		summary: "Show the orders that the caller may see, by child and by product",
	}, ofRecord(api.Sales.Get))
	act(api, op{
		route:   "POST " + fundraisers + "/{id}/children/{part}",
		summary: "Record an order for one of the caller's children",
	}, withPartBody(api.Sales.Record))
	act(api, op{route: "DELETE " + fundraisers + "/{id}/orders/{part}", summary: "Remove an order"},
		func(ctx context.Context, a access.Actor, in *Nested) error {
			return api.Sales.Remove(ctx, a, in.Slug, in.id(), in.part())
		})
	act(api, op{route: "POST " + fundraisers + "/{id}/handovers", summary: "Mark orders' money as handed in"},
		withRecordBody(api.Sales.HandIn))
	act(api, op{
		route:   "POST " + fundraisers + "/{id}/credits",
		summary: "Credit each child's share of what they have handed in",
	}, onRecord(api.Sales.Credit))
}
