package api

import (
	"context"

	"muster/internal/core/access"
	"muster/internal/core/org"
	"muster/internal/feature/joining"
	"muster/internal/infra/paging"
)

func (api *API) directory() {
	api.tag = "Directory"
	answer(api, op{
		route:   "GET /api/organizations",
		summary: "Search the listed networks: programs, dioceses and the like",
		public:  true,
	}, func(ctx context.Context, _ access.Actor, in *paging.Query) (paging.Page[org.Network], error) {
		return api.Orgs.Networks(ctx, *in)
	})
	answer(api, op{route: "GET /api/units", summary: "Search the listed troops and churches", public: true},
		func(ctx context.Context, _ access.Actor, in *org.UnitSearch) (paging.Page[org.Unit], error) {
			return api.Orgs.Units(ctx, *in)
		})
	answer(api, op{route: "GET /api/units/{id}", summary: "Show a listed unit and its sign-up questions", public: true},
		func(ctx context.Context, a access.Actor, in *ByID) (joining.Destination, error) {
			return api.Joining.FindDestination(ctx, a, joining.Target{UnitID: in.RawID})
		})
}
