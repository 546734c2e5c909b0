package api

import (
	"context"
	"net/http"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/org"
	"muster/internal/feature/founding"
	"muster/internal/feature/joining"
	"muster/internal/infra/paging"
)

func (api *API) founding() {
	api.tag = "Onboarding"
	list(api, op{route: "GET /api/kinds", summary: "List the kinds of organization", public: true},
		func(ctx context.Context, _ access.Actor, _ *none) ([]org.Kind, error) { return api.Orgs.Kinds(ctx) })
	answer(api, op{route: "GET /api/onboarding/slug", summary: "Check or propose a slug", public: true},
		func(ctx context.Context, _ access.Actor, in *slugQuery) (org.SlugAdvice, error) {
			return api.Orgs.AdviseSlug(ctx, in.Slug, in.Name, in.City)
		})
	register(api, op{
		route:   "POST /api/onboarding/create-organization",
		summary: "Create an organization and become its admin; 202 if the site must approve it",
		status:  http.StatusCreated,
	}, func(ctx context.Context, a access.Actor, in *body[founding.Draft]) (*foundedReply, error) {
		founded, err := api.Founding.Create(ctx, a, in.Body)
		if err != nil {
			return nil, err
		}
		if founded.Status == joining.Pending {
			return &foundedReply{Status: http.StatusAccepted, Body: founded}, nil
		}
		return &foundedReply{Status: http.StatusCreated, Body: founded}, nil
	})
	answer(api, op{
		route:   "POST /api/onboarding/create-troop",
		summary: "Ask for a new troop or pack",
		status:  http.StatusCreated,
	}, func(ctx context.Context, a access.Actor, in *body[founding.NewUnit]) (joining.Receipt, error) {
		return api.Founding.ProposeUnit(ctx, a, in.Body)
	})
	act(api, op{
		route:   "DELETE /api/onboarding/organization-requests/{id}",
		summary: "Withdraw a request for a new organization",
	}, func(ctx context.Context, a access.Actor, in *ByID) error {
		return api.Founding.WithdrawOrgRequest(ctx, a, in.id())
	})

	api.tag = "Platform"
	api.vetting()
	api.programs()
}

// Creation says who may create a church.
type Creation struct {
	Policy founding.Policy `json:"church_creation" doc:"open, approval or closed."`
}

func (api *API) vetting() {
	answer(api, op{
		route:   "GET /api/admin/organization-requests",
		summary: "List requests for new organizations, oldest first",
	}, func(ctx context.Context, a access.Actor, in *paging.Query) (paging.Page[founding.Vetting], error) {
		return api.Founding.VettingQueue(ctx, a, *in)
	})
	answer(api, op{
		route:   "POST /api/admin/organization-requests/{id}/approve",
		summary: "Make the organization, with the requester as its admin",
	}, func(ctx context.Context, a access.Actor, in *ByID) (founding.Founded, error) {
		return api.Founding.ApproveOrg(ctx, a, in.id())
	})
	act(api, op{
		route:   "POST /api/admin/organization-requests/{id}/reject",
		summary: "Deny a request for a new organization",
	}, func(ctx context.Context, a access.Actor, in *idBody[Rejection]) error {
		return api.Founding.DenyOrg(ctx, a, in.id(), in.Body.Reason)
	})
	answer(api, op{route: "GET /api/admin/settings/creation", summary: "Show who may create a church"},
		func(ctx context.Context, a access.Actor, _ *none) (Creation, error) {
			policy, err := api.Founding.SitePolicy(ctx, a)
			return Creation{Policy: policy}, err
		})
	act(api, op{route: "PUT /api/admin/settings/creation", summary: "Set who may create a church"},
		func(ctx context.Context, a access.Actor, in *body[Creation]) error {
			return api.Founding.SetPolicy(ctx, a, in.Body.Policy)
		})
}

func (api *API) programs() {
	list(api, op{route: "GET /api/admin/programs", summary: "List every program, offered or not"},
		func(ctx context.Context, a access.Actor, _ *none) ([]org.Network, error) {
			return api.Orgs.AllPrograms(ctx, a)
		})
	answer(api, op{route: "POST /api/admin/programs", summary: "Add a program", status: http.StatusCreated},
		func(ctx context.Context, a access.Actor, in *body[org.Program]) (Created, error) {
			return created(api.Orgs.SaveProgram(ctx, a, uuid.Nil, in.Body))
		})
	answer(api, op{route: "PUT /api/admin/programs/{id}", summary: "Rename a program, or stop offering it"},
		func(ctx context.Context, a access.Actor, in *idBody[org.Program]) (Created, error) {
			return created(api.Orgs.SaveProgram(ctx, a, in.id(), in.Body))
		})
}

type foundedReply struct {
	Status int
	Body   founding.Founded
}

type slugQuery struct {
	Slug string `query:"slug" doc:"A slug to check."`
	Name string `query:"name" doc:"Without a slug, the name to propose one for."`
	City string `query:"city"`
}
