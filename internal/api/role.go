package api

import (
	"context"
	"net/http"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/roster"
)

// Primary names one of the caller's organizations.
type Primary struct {
	Slug string `json:"slug" doc:"Required."`
}

// DirectoryChoice is what a member shows to fellow members.
type DirectoryChoice struct {
	Fields []string `json:"fields" doc:"From name, photo, email, phone and address. None takes them out."`
}

func (api *API) roles() {
	api.tag = "Roles"
	list(api, op{route: "GET /api/permissions", summary: "List the permissions that a role can have", public: true},
		func(context.Context, access.Actor, *none) ([]access.Definition, error) { return access.Catalog(), nil })
	saves(api, "/api/orgs/{slug}/roles", "a role", api.Roster.SaveRole)
	act(api, op{route: "DELETE /api/orgs/{slug}/roles/{id}", summary: "Delete a role, taking it from everyone"},
		onRecord(api.Roster.DeleteRole))
	answer(api, op{
		route:   "GET /api/orgs/{slug}/people/{id}/access",
		summary: "Show what a person can do and why, and their periods of membership",
	}, ofRecord(api.Roster.Access))
	answer(api, op{
		route:   "POST /api/orgs/{slug}/people/{id}/terms",
		summary: "Give a role, with optional first and last days",
		status:  http.StatusCreated,
	}, func(ctx context.Context, a access.Actor, in *recordBody[roster.TermDraft]) (Created, error) {
		return created(api.Roster.SaveTerm(ctx, a, in.Slug, in.id(), uuid.Nil, in.Body))
	})
	answer(api, op{route: "PUT /api/orgs/{slug}/people/{id}/terms/{part}", summary: "Change a term's days"},
		func(ctx context.Context, a access.Actor, in *nestedBody[roster.TermDraft]) (Created, error) {
			return created(api.Roster.SaveTerm(ctx, a, in.Slug, in.id(), in.part(), in.Body))
		})
	act(api, op{route: "DELETE /api/orgs/{slug}/people/{id}/terms/{part}", summary: "Take away a term"},
		func(ctx context.Context, a access.Actor, in *Nested) error {
			return api.Roster.DeleteTerm(ctx, a, in.Slug, in.id(), in.part())
		})

	api.tag = "People"
	act(api, op{route: "PUT /api/me/primary", summary: "Choose the organization that opens by default"},
		func(ctx context.Context, a access.Actor, in *body[Primary]) error {
			return api.Accounts.SetPrimary(ctx, a, in.Body.Slug)
		})
	act(api, op{
		route:   "POST /api/orgs/{slug}/share-contacts",
		summary: "Stop withholding the caller's contact details",
	}, func(ctx context.Context, a access.Actor, in *InOrg) error {
		return api.Joining.ShareContacts(ctx, a, in.Slug)
	})
	answer(api, op{route: "GET /api/orgs/{slug}/directory", summary: "Search the adults who opted in to the directory"},
		searching(api.Roster.Directory))
	answer(api, op{route: "GET /api/orgs/{slug}/directory/me", summary: "Show what the caller shows in the directory"},
		func(ctx context.Context, a access.Actor, in *InOrg) (DirectoryChoice, error) {
			fields, err := api.Roster.OwnListing(ctx, a, in.Slug)
			return DirectoryChoice{Fields: fields}, err
		})
	act(api, op{route: "PUT /api/orgs/{slug}/directory/me", summary: "Choose what the caller shows in the directory"},
		func(ctx context.Context, a access.Actor, in *orgBody[DirectoryChoice]) error {
			return api.Roster.SetListing(ctx, a, in.Slug, in.Body.Fields)
		})
}
