package api

import (
	"context"

	"muster/internal/core/access"
	"muster/internal/core/group"
	"muster/internal/core/roster"
	"muster/internal/infra/paging"
)

type recordList struct {
	OrgRecord
	paging.Query
}

func (api *API) groups() {
	api.tag = "Groups"
	const groups = "/api/orgs/{slug}/groups"
	list(api, op{route: "GET " + groups, summary: "List groups; for a steward, their own"}, ofOrg(api.Groups.List))
	saves(api, groups, "a group", api.Groups.Save)
	answer(api, op{route: "GET " + groups + "/{id}", summary: "Show a group and its stewards"},
		ofRecord(api.Groups.Get))
	answer(api, op{route: "GET " + groups + "/{id}/people", summary: "Search a group's people"},
		func(ctx context.Context, a access.Actor, in *recordList) (paging.Page[roster.Person], error) {
			return api.Groups.People(ctx, a, in.Slug, in.id(), in.Query)
		})
	place := func(route, summary string, steward, inside bool) {
		act(api, op{route: route, summary: summary}, func(ctx context.Context, a access.Actor, in *Nested) error {
			return api.Groups.Place(ctx, a, in.Slug, group.Change{
				Group:   in.id(),
				Person:  in.part(),
				Steward: steward,
				In:      inside,
			})
		})
	}
	place("PUT "+groups+"/{id}/people/{part}", "Put a person in a group", false, true)
	place("DELETE "+groups+"/{id}/people/{part}", "Take a person out of a group", false, false)
	place("PUT "+groups+"/{id}/stewards/{part}", "Assign a steward, giving them the Steward role", true, true)
	place("DELETE "+groups+"/{id}/stewards/{part}", "Remove a steward from a group", true, false)

}
