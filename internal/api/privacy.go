package api

import (
	"context"
	"mime"
	"net/http"

	"github.com/danielgtaylor/huma/v2"

	"muster/internal/core/access"
	"muster/internal/core/account"
	"muster/internal/feature/privacy"
)

// archive registers an operation that replies with a zip file. It is a POST, as each one is logged.
func archive[I any](api *API, o op, run func(context.Context, access.Actor, *I) (*privacy.Archive, error)) {
	register(api, o, func(ctx context.Context, a access.Actor, in *I) (*huma.StreamResponse, error) {
		made, err := run(ctx, a, in)
		return &huma.StreamResponse{Body: func(out huma.Context) {
			out.SetHeader("Content-Type", "application/zip")
			out.SetHeader("Content-Disposition", mime.FormatMediaType("attachment", map[string]string{"filename": made.Name}))
			if err := made.Write(ctx, out.BodyWriter()); err != nil {
				_ = api.Explain(ctx, o.route, err)
				panic(http.ErrAbortHandler) // the client sees a failed download
			}
		}}, err
	})
}

func (api *API) privacy() {
	api.tag = "Privacy"
	archive(api, op{route: "POST /api/me/export", summary: "Download the caller's data, as a zip file"},
		func(ctx context.Context, a access.Actor, _ *none) (*privacy.Archive, error) {
			return api.Privacy.ExportOwn(ctx, a)
		})
	answer(api, op{route: "GET /api/me/deletion", summary: "Show what deleting the caller's account would do"},
		func(ctx context.Context, a access.Actor, _ *none) (privacy.Farewell, error) {
			return api.Privacy.Farewell(ctx, a)
		})
	act(api, op{route: "POST /api/me/deletion", summary: "Delete the caller's account, and their data in every organization"},
		func(ctx context.Context, a access.Actor, in *body[account.Proof]) error {
			return api.Privacy.DeleteAccount(ctx, a, in.Body)
		})
	archive(api, op{route: "POST /api/orgs/{slug}/export", summary: "Download the whole organization, as a zip file"}, ofOrg(api.Privacy.ExportOrg))
	archive(api, op{route: "POST /api/orgs/{slug}/people/{id}/export", summary: "Download the data of the caller's child, as a zip file"}, ofRecord(api.Privacy.ExportChild))
	act(api, op{route: "POST /api/orgs/{slug}/people/{id}/deletion", summary: "Delete the record of the caller's child"}, withRecord(api.Privacy.EraseChild))
}
