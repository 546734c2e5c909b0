package api

import (
	"context"

	"muster/internal/core/access"
	"muster/internal/core/org"
	"muster/internal/feature/form"
	"muster/internal/feature/joining"
)

// Switch turns something on or off.
type Switch struct {
	Enabled bool `json:"enabled" required:"true"`
}

func (api *API) organizations() {
	api.tag = "Organizations"
	answer(api, op{route: "GET /api/orgs/{slug}", summary: "Show an organization"}, ofOrg(api.Orgs.Get))
	answer(api, op{route: "PUT /api/orgs/{slug}", summary: "Replace an organization's details"},
		func(ctx context.Context, a access.Actor, in *orgBody[org.Details]) (org.Organization, error) {
			return api.Orgs.Update(ctx, a, in.Slug, in.Body)
		})
	answer(api, op{route: "GET /api/orgs/{slug}/audit", summary: "Read the audit log, newest first"},
		searching(api.Orgs.AuditLog))
	answer(api, op{route: "GET /api/orgs/{slug}/join-code", summary: "Show the join code"}, ofOrg(api.Joining.Code))
	answer(api, op{route: "PUT /api/orgs/{slug}/join-code", summary: "Switch the join code on or off"},
		func(ctx context.Context, a access.Actor, in *orgBody[Switch]) (joining.JoinCode, error) {
			return api.Joining.SwitchCode(ctx, a, in.Slug, in.Body.Enabled)
		})
	answer(api, op{route: "POST /api/orgs/{slug}/join-code/replace", summary: "Replace the join code"},
		ofOrg(api.Joining.ReplaceCode))
	act(api, op{
		route:   "PUT /api/orgs/{slug}/require-second-factor",
		summary: "Set whether admins must use two-step sign-in",
	}, func(ctx context.Context, a access.Actor, in *orgBody[Switch]) error {
		return api.Orgs.RequireSecondFactor(ctx, a, in.Slug, in.Body.Enabled)
	})
	api.signUpQuestions()
}

func (api *API) signUpQuestions() {
	list(api, op{route: "GET /api/orgs/{slug}/signup-questions", summary: "List the sign-up questions"},
		func(ctx context.Context, a access.Actor, in *InOrg) ([]form.Question, error) {
			return api.Joining.Questions(ctx, a, in.Slug)
		})
	editsForm(api, "/api/orgs/{slug}/signup-questions",
		func(ctx context.Context, a access.Actor, in InForm, edit form.Edit) (form.Question, error) {
			return api.Joining.EditQuestions(ctx, a, in.Slug, edit)
		})
}
