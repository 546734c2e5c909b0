package api

import (
	"context"

	"muster/internal/core/access"
	"muster/internal/infra/mail"
	"muster/internal/infra/paging"
)

func (api *API) platform() {
	api.tag = "Platform"
	act(api, op{route: "POST /api/admin/claim", summary: "Become the first platform admin, with the link printed at start-up"},
		func(ctx context.Context, a access.Actor, in *body[LinkUse]) error {
			return api.Accounts.Claim(ctx, a, in.Body.Token)
		})
	answer(api, op{route: "GET /api/admin/outbox", summary: "List the mail that this install wrote, newest first"},
		func(ctx context.Context, a access.Actor, in *paging.Query) (paging.Page[mail.Entry], error) {
			return api.Notify.Outbox(ctx, a, *in)
		})
}
