package api

import (
	"context"
	"net/http"

	"github.com/danielgtaylor/huma/v2"

	"muster/internal/core/access"
	"muster/internal/feature/transfer"
	"muster/internal/infra/paging"
)

// WithViewpoint holds the slug. Only an organization's transfer routes have one; a family's and the platform's do not.
type WithViewpoint struct{ slug string }

// Resolve reads the slug from the path, if it has one.
func (in *WithViewpoint) Resolve(ctx huma.Context) []error {
	in.slug = ctx.Param("slug")
	return nil
}

// Stopping says why a transfer is declined or canceled.
type Stopping struct {
	Reason string `json:"reason"`
}

type viewpointList struct {
	WithViewpoint
	paging.Query
}

type viewpointRecord struct {
	WithViewpoint
	ByID
}

type viewpointStop struct {
	WithViewpoint
	ByID
	Body *Stopping
}

func (api *API) transfers() {
	api.tag = "Transfers"
	const path = "/api/orgs/{slug}/transfers"
	answer(api, op{route: "POST " + path + "/preview", summary: "Show what a transfer would move"},
		func(ctx context.Context, a access.Actor, in *orgBody[transfer.Request]) (transfer.Transfer, error) {
			return api.Transfers.Preview(ctx, a, in.Slug, in.Body)
		})
	answer(api, op{
		route:   "POST " + path,
		summary: "Start a transfer out, for one's own family or as a manager",
		status:  http.StatusCreated,
	}, func(ctx context.Context, a access.Actor, in *orgBody[transfer.Request]) (transfer.Transfer, error) {
		return api.Transfers.Start(ctx, a, in.Slug, in.Body)
	})
	answer(api, op{
		route:   "POST " + path + "/call",
		summary: "Start a transfer in, as a manager",
		status:  http.StatusCreated,
	}, func(ctx context.Context, a access.Actor, in *orgBody[transfer.IncomingRequest]) (transfer.Transfer, error) {
		return api.Transfers.StartIncoming(ctx, a, in.Slug, in.Body)
	})
	api.transferOperations(path, "this organization", false)
	api.transferOperations("/api/me/transfers", "the caller's family", false)
	api.transferOperations("/api/admin/transfers", "the platform", true)
}

func (api *API) transferOperations(path, whose string, platform bool) {
	viewpoint := func(in WithViewpoint) transfer.Viewpoint {
		return transfer.Viewpoint{Slug: in.slug, Platform: platform}
	}
	answer(api, op{route: "GET " + path, summary: "List transfers for " + whose},
		func(ctx context.Context, a access.Actor, in *viewpointList) (paging.Page[transfer.Transfer], error) {
			return api.Transfers.List(ctx, a, viewpoint(in.WithViewpoint), in.Query)
		})
	answer(api, op{route: "POST " + path + "/{id}/stop", summary: "Decline or cancel a transfer for " + whose},
		func(ctx context.Context, a access.Actor, in *viewpointStop) (transfer.Transfer, error) {
			return api.Transfers.Stop(ctx, a, viewpoint(in.WithViewpoint), in.id(), orZero(in.Body).Reason)
		})
	if !platform {
		answer(api, op{route: "POST " + path + "/{id}/agree", summary: "Agree to a transfer for " + whose},
			func(ctx context.Context, a access.Actor, in *viewpointRecord) (transfer.Transfer, error) {
				return api.Transfers.Agree(ctx, a, viewpoint(in.WithViewpoint), in.id())
			})
	}
}
