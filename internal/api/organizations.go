package api

import (
	"context"
	"net/http"

	"muster/internal/core/access"
	"muster/internal/core/audit"
	"muster/internal/core/org"
	"muster/internal/feature/form"
	"muster/internal/feature/onboarding"
	"muster/internal/infra/paging"
)

// Switch turns something on or off.
type Switch struct {
	Enabled bool `json:"enabled" required:"true"`
}

// Position is a place in a list, counted from 1.
type Position struct {
	Position int `json:"position" doc:"Required. Counted from 1."`
}

func (api *API) organizations() {
	api.tag = "Organizations"
	answer(api, op{route: "GET /api/orgs/{slug}", summary: "Show an organization"},
		func(ctx context.Context, a access.Actor, in *InOrg) (org.Organization, error) {
			return api.Orgs.Get(ctx, a, in.Slug)
		})
	answer(api, op{route: "PUT /api/orgs/{slug}", summary: "Replace an organization's details"},
		func(ctx context.Context, a access.Actor, in *orgBody[org.Details]) (org.Organization, error) {
			return api.Orgs.Update(ctx, a, in.Slug, in.Body)
		})
	answer(api, op{route: "GET /api/orgs/{slug}/audit", summary: "Read the audit log, newest first"},
		func(ctx context.Context, a access.Actor, in *orgList) (paging.Page[audit.LogEntry], error) {
			return api.Orgs.AuditLog(ctx, a, in.Slug, in.Query)
		})
	answer(api, op{route: "GET /api/orgs/{slug}/join-code", summary: "Show the join code"},
		func(ctx context.Context, a access.Actor, in *InOrg) (onboarding.JoinCode, error) {
			return api.Onboarding.Code(ctx, a, in.Slug)
		})
	answer(api, op{route: "PUT /api/orgs/{slug}/join-code", summary: "Switch the join code on or off"},
		func(ctx context.Context, a access.Actor, in *orgBody[Switch]) (onboarding.JoinCode, error) {
			return api.Onboarding.SwitchCode(ctx, a, in.Slug, in.Body.Enabled)
		})
	answer(api, op{route: "POST /api/orgs/{slug}/join-code/replace", summary: "Replace the join code"},
		func(ctx context.Context, a access.Actor, in *InOrg) (onboarding.JoinCode, error) {
			return api.Onboarding.ReplaceCode(ctx, a, in.Slug)
		})
	act(api, op{route: "PUT /api/orgs/{slug}/require-second-factor", summary: "Set whether admins must use two-step sign-in"},
		func(ctx context.Context, a access.Actor, in *orgBody[Switch]) error {
			return api.Orgs.RequireSecondFactor(ctx, a, in.Slug, in.Body.Enabled)
		})
	api.signUpQuestions()
}

func (api *API) signUpQuestions() {
	list(api, op{route: "GET /api/orgs/{slug}/signup-questions", summary: "List the sign-up questions"},
		func(ctx context.Context, a access.Actor, in *InOrg) ([]form.Question, error) {
			return api.Onboarding.Questions(ctx, a, in.Slug)
		})
	answer(api, op{route: "POST /api/orgs/{slug}/signup-questions", summary: "Add a sign-up question", status: http.StatusCreated},
		func(ctx context.Context, a access.Actor, in *orgBody[form.Draft]) (form.Question, error) {
			return api.Onboarding.EditQuestions(ctx, a, in.Slug, form.Add(in.Body))
		})
	answer(api, op{route: "PUT /api/orgs/{slug}/signup-questions/{id}", summary: "Rewrite a sign-up question"},
		func(ctx context.Context, a access.Actor, in *recordBody[form.Draft]) (form.Question, error) {
			return api.Onboarding.EditQuestions(ctx, a, in.Slug, form.Rewrite(in.id(), in.Body))
		})
	answer(api, op{route: "POST /api/orgs/{slug}/signup-questions/{id}/move", summary: "Move a sign-up question"},
		func(ctx context.Context, a access.Actor, in *recordBody[Position]) (form.Question, error) {
			return api.Onboarding.EditQuestions(ctx, a, in.Slug, form.Move(in.id(), in.Body.Position))
		})
	act(api, op{route: "DELETE /api/orgs/{slug}/signup-questions/{id}", summary: "Delete a sign-up question"},
		func(ctx context.Context, a access.Actor, in *OrgRecord) error {
			_, err := api.Onboarding.EditQuestions(ctx, a, in.Slug, form.Remove(in.id()))
			return err
		})
}
