package api

import (
	"context"
	"net/http"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/feature/library"
	"muster/internal/infra/input"
)

type assignment struct {
	ByID
	Target string `path:"target" doc:"An organization's ID, or a plan's."`
}

func (api *API) library() {
	api.tag = "Library"
	for _, kind := range library.Kinds {
		api.libraryKind(kind)
	}
	act(api, op{
		route:   "POST /api/orgs/{slug}/training/{id}/complete",
		summary: "Record that the caller has done a training",
	}, onRecord(api.Library.Complete))
	list(api, op{
		route:   "GET /api/orgs/{slug}/training/{id}/progress",
		summary: "List who has and has not done a training",
	}, ofRecord(api.Library.Progress))
	list(api, op{route: "GET /api/resources", summary: "List the site's public resources", public: true},
		func(ctx context.Context, _ access.Actor, _ *none) ([]library.Item, error) {
			return api.Library.SiteResources(ctx)
		})
	api.tag = "Platform"
	for _, kind := range library.PlatformKinds {
		api.platformLibraryKind(kind)
	}
}

func (api *API) libraryKind(k library.Kind) {
	path := "/api/orgs/{slug}/" + k.Key
	noun := "one " + k.Noun
	list(api, op{route: "GET " + path, summary: "List each " + k.Noun + " that the caller may read"},
		func(ctx context.Context, a access.Actor, in *InOrg) ([]library.Item, error) {
			return api.Library.List(ctx, a, in.Slug, k)
		})
	answer(api, op{route: "GET " + path + "/{id}", summary: "Show " + noun},
		func(ctx context.Context, a access.Actor, in *OrgRecord) (library.Item, error) {
			return api.Library.Get(ctx, a, in.Slug, k, in.id())
		})
	saves(api, path, noun,
		func(ctx context.Context, a access.Actor, slug string, id uuid.UUID, c library.Content) (library.Item, error) {
			return api.Library.Save(ctx, a, slug, k, id, c)
		})
	act(api, op{route: "DELETE " + path + "/{id}", summary: "Delete " + noun},
		func(ctx context.Context, a access.Actor, in *OrgRecord) error {
			return api.Library.Delete(ctx, a, in.Slug, k, in.id())
		})
}

func (api *API) platformLibraryKind(k library.Kind) {
	path := "/api/admin/" + k.Key
	noun := "the platform's " + k.Noun
	list(api, op{route: "GET " + path, summary: "List " + noun},
		func(ctx context.Context, a access.Actor, _ *none) ([]library.Item, error) {
			return api.Library.PlatformList(ctx, a, k)
		})
	answer(api, op{route: "GET " + path + "/{id}", summary: "Show " + noun + ", and who gets it"},
		func(ctx context.Context, a access.Actor, in *ByID) (library.Assigned, error) {
			return api.Library.PlatformGet(ctx, a, k, in.id())
		})
	answer(api, op{route: "POST " + path, summary: "Add to " + noun, status: http.StatusCreated},
		func(ctx context.Context, a access.Actor, in *body[library.Content]) (library.Item, error) {
			return api.Library.PlatformSave(ctx, a, k, uuid.Nil, in.Body)
		})
	answer(api, op{route: "PUT " + path + "/{id}", summary: "Replace " + noun},
		func(ctx context.Context, a access.Actor, in *idBody[library.Content]) (library.Item, error) {
			return api.Library.PlatformSave(ctx, a, k, in.id(), in.Body)
		})
	act(api, op{route: "DELETE " + path + "/{id}", summary: "Delete " + noun},
		func(ctx context.Context, a access.Actor, in *ByID) error {
			return api.Library.PlatformDelete(ctx, a, k, in.id())
		})
	assign := func(method, verb string, assigned bool) {
		act(api, op{route: method + " " + path + "/{id}/assignments/{target}", summary: verb + " " + noun},
			func(ctx context.Context, a access.Actor, in *assignment) error {
				return api.Library.Assign(ctx, a, k, in.id(), input.ID(in.Target), assigned)
			})
	}
	assign(http.MethodPut, "Assign", true)
	assign(http.MethodDelete, "Take back", false)
}
