package api

import (
	"context"
	"net/http"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/org"
	"muster/internal/feature/founding"
	"muster/internal/infra/mail"
	"muster/internal/infra/paging"
)

func (api *API) founding() {
	api.tag = "Platform"
	api.vetting()
	api.programs()
	act(
		api,
		op{
			route:   "POST /api/admin/claim",
			summary: "Become the first platform admin, with the link printed at start-up",
		},
		func(ctx context.Context, a access.Actor, in *body[LinkUse]) error {
			return api.Accounts.Claim(ctx, a, in.Body.Token)
		},
	)
	answer(api, op{route: "GET /api/admin/outbox", summary: "List the mail that this install wrote, newest first"},
		func(ctx context.Context, a access.Actor, in *paging.Query) (paging.Page[mail.Entry], error) {
			return api.Notify.Outbox(ctx, a, *in)
		})
}

// Creation says who may create a church.
type Creation struct {
	Policy founding.Policy `json:"church_creation" doc:"open, approval or closed."`
}

func (api *API) vetting() {
	answer(
		api,
		op{route: "GET /api/admin/organization-requests", summary: "List requests for new organizations, oldest first"},
		func(ctx context.Context, a access.Actor, in *paging.Query) (paging.Page[founding.Vetting], error) {
			return api.Founding.VettingQueue(ctx, a, *in)
		},
	)
	answer(
		api,
		op{
			route:   "POST /api/admin/organization-requests/{id}/approve",
			summary: "Make the organization, with the requester as its admin",
		},
		func(ctx context.Context, a access.Actor, in *ByID) (founding.Founded, error) {
			return api.Founding.ApproveOrg(ctx, a, in.id())
		},
	)
	act(
		api,
		op{
			route:   "POST /api/admin/organization-requests/{id}/reject",
			summary: "Deny a request for a new organization",
		},
		func(ctx context.Context, a access.Actor, in *idBody[Rejection]) error {
			return api.Founding.DenyOrg(ctx, a, in.id(), in.Body.Reason)
		},
	)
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

// Created names a new record.
type Created struct {
	ID uuid.UUID `json:"id"`
}

func created(id uuid.UUID, err error) (Created, error) { return Created{ID: id}, err }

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
