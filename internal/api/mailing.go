package api

import (
	"context"
	"net/http"

	"muster/internal/core/access"
	"muster/internal/feature/mailing"
)

func (api *API) mailings() {
	api.tag = "Groups"
	answer(api, op{route: "GET /api/orgs/{slug}/emails", summary: "List the emails that leaders sent, newest first"},
		searching(api.Mailings.List))
	answer(api, op{
		route:   "POST /api/orgs/{slug}/emails",
		summary: "Email everyone, or a group",
		status:  http.StatusCreated,
	}, func(ctx context.Context, a access.Actor, in *orgBody[mailing.Draft]) (mailing.Mailing, error) {
		return api.Mailings.Send(ctx, a, in.Slug, in.Body)
	})
}
