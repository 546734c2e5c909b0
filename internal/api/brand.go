package api

import (
	"context"

	"muster/internal/core/access"
	"muster/internal/core/brand"
	"muster/internal/infra/photo"
)

func (api *API) branding() {
	answer(api, op{
		route:   "GET /api/orgs/{slug}/branding",
		summary: "Show the branding, and where each part comes from",
	}, ofOrg(api.Brands.Get))
	act(api, op{route: "PUT /api/orgs/{slug}/branding", summary: "Set this organization's own name shown and colors"},
		func(ctx context.Context, a access.Actor, in *orgBody[brand.Choice]) error {
			return api.Brands.Set(ctx, a, in.Slug, in.Body)
		})
	act(api, op{
		route:   "PUT /api/orgs/{slug}/branding/logo",
		summary: "Upload a logo as the raw body",
		maxBody: photo.MaxBytes + 1,
	}, func(ctx context.Context, a access.Actor, in *orgUpload) error {
		return api.Brands.SetLogo(ctx, a, in.Slug, in.RawBody)
	})
	act(api, op{route: "DELETE /api/orgs/{slug}/branding/logo", summary: "Remove this organization's own logo"},
		func(ctx context.Context, a access.Actor, in *InOrg) error {
			return api.Brands.RemoveLogo(ctx, a, in.Slug)
		})
}
