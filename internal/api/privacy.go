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
			out.SetHeader("Content-Disposition",
				mime.FormatMediaType("attachment", map[string]string{"filename": made.Name}))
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
		func(ctx context.Context, a access.Actor, _ *none) (privacy.DeletionPreview, error) {
			return api.Privacy.PreviewDeletion(ctx, a)
		})
	act(api, op{
		route:   "POST /api/me/deletion",
		summary: "Delete the caller's account, and their data in every organization",
	}, func(ctx context.Context, a access.Actor, in *body[account.Proof]) error {
		return api.Privacy.DeleteAccount(ctx, a, in.Body)
	})
	archive(api, op{route: "POST /api/orgs/{slug}/export", summary: "Download the whole organization, as a zip file"},
		ofOrg(api.Privacy.ExportOrg))
	archive(api, op{
		route:   "POST /api/orgs/{slug}/people/{id}/export",
		summary: "Download the data of the caller's child, as a zip file",
	}, ofRecord(api.Privacy.ExportChild))
	list(api, op{
		route:   "GET /api/me/children",
		summary: "List the caller's children, whatever each organization's status",
	}, func(ctx context.Context, a access.Actor, _ *none) ([]privacy.OwnChild, error) {
		return api.Privacy.OwnChildren(ctx, a)
	})
	api.erasures()
}

// erasureOutcome has no body: 204 says that the record is gone, and 202 that other guardians have been asked.
type erasureOutcome struct{ Status int }

func (api *API) erasures() {
	const path = "/api/orgs/{slug}/people/{id}/deletion"
	erase := op{
		route:    "POST " + path,
		summary:  "Delete the record of the caller's child",
		status:   http.StatusNoContent,
		accepted: "The child has other guardians, who have been asked. GET this path to see how it stands.",
	}
	register(api, erase,
		func(ctx context.Context, a access.Actor, in *recordBody[privacy.Erasure]) (*erasureOutcome, error) {
			request, err := api.Privacy.EraseChild(ctx, a, in.Slug, in.id(), in.Body)
			if err != nil {
				return nil, err
			}
			if request.Status == privacy.Erased {
				return &erasureOutcome{Status: http.StatusNoContent}, nil
			}
			return &erasureOutcome{Status: http.StatusAccepted}, nil
		})
	answer(api, op{route: "GET " + path, summary: "Show how the deletion of a child's record stands"},
		ofRecord(api.Privacy.ErasureRequest))
	act(api, op{route: "DELETE " + path, summary: "Take back a request to delete a child's record"},
		onRecord(api.Privacy.TakeBackErasure))
	act(api, op{route: "POST " + path + "/objection", summary: "Object to the deletion of the caller's child's record"},
		onRecord(api.Privacy.Object))
	act(api, op{
		route:   "POST " + path + "/decision",
		summary: "Decide, as a leader, whether a child's record is deleted",
	}, withRecordBody(api.Privacy.DecideErasure))
	list(api, op{
		route:   "GET /api/orgs/{slug}/objections",
		summary: "List the children whose deletion waits for a leader",
	}, ofOrg(api.Privacy.Objections))
}
