package api

import (
	"context"
	"net/http"

	"muster/internal/core/access"
	"muster/internal/core/org"
	"muster/internal/feature/onboarding"
	"muster/internal/infra/paging"
)

// Rejection says why.
type Rejection struct {
	Reason string `json:"reason" doc:"Required. The applicant reads it. Up to 2,000 characters."`
}

type slugQuery struct {
	Slug string `query:"slug" doc:"A slug to check."`
	Name string `query:"name" doc:"Without a slug, the name to propose one for."`
	City string `query:"city"`
}

type byCode struct {
	Code string `path:"code"`
}

func (api *API) onboarding() {
	api.tag = "Onboarding"
	list(api, op{route: "GET /api/kinds", summary: "List the kinds of organization", public: true},
		func(ctx context.Context, _ access.Actor, _ *none) ([]org.Kind, error) { return api.Orgs.Kinds(ctx) })
	answer(api, op{route: "GET /api/onboarding/slug", summary: "Check or propose a slug", public: true},
		func(ctx context.Context, _ access.Actor, in *slugQuery) (org.SlugAdvice, error) {
			return api.Orgs.AdviseSlug(ctx, in.Slug, in.Name, in.City)
		})
	answer(api, op{route: "POST /api/onboarding/create-organization", summary: "Create an organization and become its admin", status: http.StatusCreated},
		func(ctx context.Context, a access.Actor, in *body[onboarding.Founding]) (onboarding.Founded, error) {
			return api.Onboarding.Create(ctx, a, in.Body)
		})
	answer(api, op{route: "GET /api/onboarding/join-codes/{code}", summary: "Show whose code this is, and their questions", public: true},
		func(ctx context.Context, a access.Actor, in *byCode) (onboarding.Door, error) {
			return api.Onboarding.LookUpCode(ctx, a, in.Code)
		})
	answer(api, op{route: "POST /api/onboarding/join-request", summary: "Ask to join", status: http.StatusCreated},
		func(ctx context.Context, a access.Actor, in *body[onboarding.Application]) (onboarding.Receipt, error) {
			return api.Onboarding.Apply(ctx, a, in.Body)
		})
	act(api, op{route: "DELETE /api/onboarding/join-request/{id}", summary: "Withdraw a request"},
		func(ctx context.Context, a access.Actor, in *ByID) error {
			return api.Onboarding.Withdraw(ctx, a, in.id())
		})
	api.review()
}

func (api *API) review() {
	api.tag = "Join requests"
	answer(api, op{route: "GET /api/orgs/{slug}/join-requests", summary: "List waiting requests, oldest first"},
		func(ctx context.Context, a access.Actor, in *orgList) (paging.Page[onboarding.JoinRequest], error) {
			return api.Onboarding.Queue(ctx, a, in.Slug, in.Query)
		})
	answer(api, op{route: "GET /api/orgs/{slug}/join-requests/{id}", summary: "Show a request"},
		func(ctx context.Context, a access.Actor, in *OrgRecord) (onboarding.JoinRequest, error) {
			return api.Onboarding.Request(ctx, a, in.Slug, in.id())
		})
	answer(api, op{route: "POST /api/orgs/{slug}/join-requests/{id}/approve", summary: "Approve a request"},
		func(ctx context.Context, a access.Actor, in *recordBody[*onboarding.Approval]) (onboarding.Admission, error) {
			return api.Onboarding.Approve(ctx, a, in.Slug, in.id(), orZero(in.Body))
		})
	answer(api, op{route: "POST /api/orgs/{slug}/join-requests/{id}/reject", summary: "Reject a request"},
		func(ctx context.Context, a access.Actor, in *recordBody[*Rejection]) (onboarding.Receipt, error) {
			return api.Onboarding.Reject(ctx, a, in.Slug, in.id(), orZero(in.Body).Reason)
		})
}
