package api

import (
	"context"
	"net/http"

	"github.com/danielgtaylor/huma/v2"

	"muster/internal/core/access"
	"muster/internal/feature/transfer"
	"muster/internal/infra/paging"
)

// AtDesk reads the slug, which only an organization's desk has.
type AtDesk struct{ slug string }

// Resolve fills it in.
func (in *AtDesk) Resolve(ctx huma.Context) []error {
	in.slug = ctx.Param("slug")
	return nil
}

// Stopping says why a transfer is declined or cancelled.
type Stopping struct {
	Reason string `json:"reason"`
}

type deskList struct {
	AtDesk
	paging.Query
}

type deskRecord struct {
	AtDesk
	ByID
}

type deskStop struct {
	AtDesk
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
	answer(api, op{route: "POST " + path, summary: "Start a transfer out, for one's own family or as a manager", status: http.StatusCreated},
		func(ctx context.Context, a access.Actor, in *orgBody[transfer.Request]) (transfer.Transfer, error) {
			return api.Transfers.Start(ctx, a, in.Slug, in.Body)
		})
	answer(api, op{route: "POST " + path + "/call", summary: "Start a transfer in, as a manager", status: http.StatusCreated},
		func(ctx context.Context, a access.Actor, in *orgBody[transfer.Call]) (transfer.Transfer, error) {
			return api.Transfers.Call(ctx, a, in.Slug, in.Body)
		})
	api.desk(path, "this organization", false)
	api.desk("/api/me/transfers", "the caller's family", false)
	api.desk("/api/admin/transfers", "the platform", true)
}

func (api *API) desk(path, whose string, platform bool) {
	desk := func(in AtDesk) transfer.Desk { return transfer.Desk{Slug: in.slug, Platform: platform} }
	answer(api, op{route: "GET " + path, summary: "List transfers for " + whose},
		func(ctx context.Context, a access.Actor, in *deskList) (paging.Page[transfer.Transfer], error) {
			return api.Transfers.List(ctx, a, desk(in.AtDesk), in.Query)
		})
	answer(api, op{route: "POST " + path + "/{id}/stop", summary: "Decline or cancel a transfer for " + whose},
		func(ctx context.Context, a access.Actor, in *deskStop) (transfer.Transfer, error) {
			return api.Transfers.Stop(ctx, a, desk(in.AtDesk), in.id(), orZero(in.Body).Reason)
		})
	if !platform {
		answer(api, op{route: "POST " + path + "/{id}/agree", summary: "Agree to a transfer for " + whose},
			func(ctx context.Context, a access.Actor, in *deskRecord) (transfer.Transfer, error) {
				return api.Transfers.Agree(ctx, a, desk(in.AtDesk), in.id())
			})
	}
}
