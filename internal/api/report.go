package api

import (
	"context"

	"muster/internal/core/access"
)

func (api *API) reports() {
	api.tag = "Networks"
	answer(api, op{route: "GET /api/orgs/{slug}/report", summary: "Roll up counts from everything below"},
		ofOrg(api.Reports.Rollup))
	download(api, op{route: "GET /api/orgs/{slug}/report.csv", summary: "Export the report"}, "text/csv; charset=utf-8",
		func(ctx context.Context, a access.Actor, in *InOrg) ([]byte, error) {
			r, err := api.Reports.Rollup(ctx, a, in.Slug)
			if err != nil {
				return nil, err
			}
			return r.CSV(), nil
		})
}
