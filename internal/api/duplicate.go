package api

import (
	"context"

	"muster/internal/core/access"
)

func (api *API) duplicates() {
	const pair = "/api/orgs/{slug}/duplicates/{id}/{part}"
	api.tag = "Duplicates"
	list(api, op{
		route:   "GET /api/orgs/{slug}/duplicates",
		summary: "Suggest up to 100 pairs of records that may be one person",
	}, ofOrg(api.Duplicates.List))
	answer(api, op{route: "GET " + pair, summary: "Compare any two people's records"}, ofPart(api.Roster.Compare))
	act(api, op{route: "POST " + pair + "/merge", summary: "Merge the second record into the first"},
		withPartBody(api.Roster.Merge))
	act(api, op{route: "POST " + pair + "/dismiss", summary: "Say that they are two people"},
		func(ctx context.Context, a access.Actor, in *Nested) error {
			return api.Duplicates.Dismiss(ctx, a, in.Slug, in.id(), in.part())
		})
}
