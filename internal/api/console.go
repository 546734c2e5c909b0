package api

import (
	"context"
	"net/http"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/org"
	"muster/internal/feature/console"
	"muster/internal/feature/founding"
	"muster/internal/feature/invitation"
	"muster/internal/infra/mail"
	"muster/internal/infra/paging"
	"muster/internal/infra/spam"
)

// FoundingFor is a new organization and whom to invite to run it.
type FoundingFor struct {
	founding.Draft
	AdminEmail string `json:"admin_email" doc:"Required."`
}

// FoundedFor is the organization, and the invitation to its first admin.
type FoundedFor struct {
	founding.Founded
	Invitation invitation.Invited `json:"invitation"`
}

// InterestBody is a partnership form.
type InterestBody struct {
	console.PartnershipForm
	spam.Proof
}

// Text is a page's Markdown.
type Text struct {
	Body string `json:"body" doc:"Required."`
}

// ByKey names one of the site's own pages.
type ByKey struct {
	Key string `path:"key" doc:"about or partnership."`
}

type keyBody struct {
	ByKey
	Body Text
}

func (api *API) console() {
	api.tag = "Platform"
	answer(api, op{route: "GET /api/admin/overview", summary: "Count what is on the site, and what waits"},
		func(ctx context.Context, a access.Actor, _ *none) (console.Overview, error) {
			return api.Console.Overview(ctx, a)
		})
	api.consoleOrgs()
	answer(api, op{route: "GET /api/admin/accounts", summary: "Search accounts, newest first"},
		func(ctx context.Context, a access.Actor, in *paging.Query) (paging.Page[console.Account], error) {
			return api.Console.Accounts(ctx, a, *in)
		})
	answer(api, op{route: "GET /api/admin/accounts/{id}", summary: "Show an account and where it belongs"},
		func(ctx context.Context, a access.Actor, in *ByID) (console.Account, error) {
			return api.Console.Account(ctx, a, in.id())
		})
	act(api, op{route: "PUT /api/admin/accounts/{id}/disabled", summary: "Disable or restore an account"},
		func(ctx context.Context, a access.Actor, in *idBody[console.Disabling]) error {
			return api.Console.SetDisabled(ctx, a, in.id(), in.Body)
		})
	act(api, op{route: "DELETE /api/admin/accounts/{id}/sessions", summary: "Sign an account out everywhere"},
		func(ctx context.Context, a access.Actor, in *ByID) error {
			return api.Console.EndSessions(ctx, a, in.id())
		})
	list(api, op{route: "GET /api/admin/plans", summary: "List the plans"},
		func(ctx context.Context, a access.Actor, _ *none) ([]org.Plan, error) {
			return api.Console.Plans(ctx, a)
		})
	answer(api, op{route: "POST /api/admin/plans", summary: "Add a plan", status: http.StatusCreated},
		func(ctx context.Context, a access.Actor, in *body[org.Limits]) (org.Plan, error) {
			return api.Console.SavePlan(ctx, a, uuid.Nil, in.Body)
		})
	answer(api, op{route: "PUT /api/admin/plans/{id}", summary: "Replace a plan"},
		func(ctx context.Context, a access.Actor, in *idBody[org.Limits]) (org.Plan, error) {
			return api.Console.SavePlan(ctx, a, in.id(), in.Body)
		})
	act(api, op{route: "DELETE /api/admin/plans/{id}", summary: "Delete a plan that is not in use"},
		func(ctx context.Context, a access.Actor, in *ByID) error {
			return api.Console.DeletePlan(ctx, a, in.id())
		})
	api.site()
	act(api, op{
		route:   "POST /api/admin/claim",
		summary: "Become the first platform admin, with the link printed at start-up",
	}, func(ctx context.Context, a access.Actor, in *body[LinkUse]) error {
		return api.Accounts.Claim(ctx, a, in.Body.Token)
	})
	answer(api, op{route: "GET /api/admin/outbox", summary: "List the mail that this install wrote, newest first"},
		func(ctx context.Context, a access.Actor, in *paging.Query) (paging.Page[mail.Entry], error) {
			return api.Notify.Outbox(ctx, a, *in)
		})
}

func (api *API) consoleOrgs() {
	const path = "/api/admin/organizations"
	answer(api, op{route: "GET " + path, summary: "Search every organization"},
		func(ctx context.Context, a access.Actor, in *paging.Query) (paging.Page[console.Org], error) {
			return api.Console.Orgs(ctx, a, *in)
		})
	answer(api, op{
		route:   "POST " + path,
		summary: "Create an organization, and invite its first admin",
		status:  http.StatusCreated,
	}, func(ctx context.Context, a access.Actor, in *body[FoundingFor]) (FoundedFor, error) {
		made, invited, err := api.Founding.CreateFor(ctx, a, in.Body.Draft, in.Body.AdminEmail)
		return FoundedFor{Founded: made, Invitation: invited}, err
	})
	answer(api, op{route: "GET " + path + "/{id}", summary: "Show an organization's status and terms"},
		func(ctx context.Context, a access.Actor, in *ByID) (console.Org, error) {
			return api.Console.Org(ctx, a, in.id())
		})
	act(api, op{route: "PUT " + path + "/{id}/terms", summary: "Set partner standing, plan and listing"},
		func(ctx context.Context, a access.Actor, in *idBody[console.Terms]) error {
			return api.Console.SetTerms(ctx, a, in.id(), in.Body)
		})
	act(api, op{route: "PUT " + path + "/{id}/status", summary: "Suspend, archive, delete or restore an organization"},
		func(ctx context.Context, a access.Actor, in *idBody[console.StatusChange]) error {
			return api.Console.SetStatus(ctx, a, in.id(), in.Body)
		})
}

func (api *API) site() {
	act(api, op{route: "PUT /api/admin/pages/{key}", summary: "Edit one of the site's public pages"},
		func(ctx context.Context, a access.Actor, in *keyBody) error {
			return api.Console.SavePage(ctx, a, in.Key, in.Body.Body)
		})
	act(api, op{route: "PUT /api/admin/settings/site", summary: "Set the site's contact address and announcement"},
		func(ctx context.Context, a access.Actor, in *body[console.Site]) error {
			return api.Console.SaveSite(ctx, a, in.Body)
		})
	answer(api, op{route: "GET /api/admin/interest", summary: "List partnership forms, newest first"},
		func(ctx context.Context, a access.Actor, in *paging.Query) (paging.Page[console.SentPartnershipForm], error) {
			return api.Console.PartnershipForms(ctx, a, *in)
		})
	act(api, op{route: "PUT /api/admin/interest/{id}/handled", summary: "Mark a partnership form as dealt with"},
		func(ctx context.Context, a access.Actor, in *idBody[Switch]) error {
			return api.Console.SetHandled(ctx, a, in.id(), in.Body.Enabled)
		})

	api.tag = "Site"
	answer(api, op{route: "GET /api/site", summary: "Show the site's contact address and announcement", public: true},
		func(ctx context.Context, _ access.Actor, _ *none) (console.Site, error) { return api.Console.Site(ctx) })
	answer(api, op{route: "GET /api/pages/{key}", summary: "Show one of the site's public pages", public: true},
		func(ctx context.Context, _ access.Actor, in *ByKey) (console.Page, error) {
			return api.Console.Page(ctx, in.Key)
		})
	answer(api, op{
		route:   "GET /api/form-stamp",
		summary: "Get the stamp that a visitor's form must carry",
		public:  true,
	}, func(context.Context, access.Actor, *none) (spam.Proof, error) {
		return spam.Proof{Stamp: api.Spam.Stamp()}, nil
	})
	act(api, op{route: "POST /api/interest", summary: "Send a partnership form", public: true},
		func(ctx context.Context, a access.Actor, in *body[InterestBody]) error {
			return api.Console.SendPartnershipForm(ctx, a, in.Body.PartnershipForm, in.Body.Proof)
		})
}
