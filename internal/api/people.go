package api

import (
	"context"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/roster"
	"muster/internal/infra/paging"
)

// RoleChoice is a set of roles.
type RoleChoice struct {
	RoleIDs []uuid.UUID `json:"role_ids" required:"true" doc:"An empty list means Member."`
}

func (api *API) people() {
	api.tag = "People"
	answer(api, op{route: "GET /api/orgs/{slug}/people", summary: "Search the roster, by last name"},
		func(ctx context.Context, a access.Actor, in *orgList) (paging.Page[roster.Person], error) {
			return api.Roster.List(ctx, a, in.Slug, in.Query)
		})
	answer(api, op{route: "GET /api/orgs/{slug}/people/{id}", summary: "Show a person"},
		func(ctx context.Context, a access.Actor, in *OrgRecord) (roster.Person, error) {
			return api.Roster.Get(ctx, a, in.Slug, in.id())
		})
	act(api, op{route: "DELETE /api/orgs/{slug}/people/{id}", summary: "End a membership, or leave"},
		func(ctx context.Context, a access.Actor, in *OrgRecord) error {
			return api.Roster.End(ctx, a, in.Slug, in.id())
		})
	list(api, op{route: "GET /api/orgs/{slug}/roles", summary: "List the roles"},
		func(ctx context.Context, a access.Actor, in *InOrg) ([]access.Role, error) {
			return api.Roster.Roles(ctx, a, in.Slug)
		})
	act(api, op{route: "PUT /api/orgs/{slug}/people/{id}/roles", summary: "Set a person's roles"},
		func(ctx context.Context, a access.Actor, in *recordBody[RoleChoice]) error {
			return api.Roster.SetRoles(ctx, a, in.Slug, in.id(), in.Body.RoleIDs)
		})
}
