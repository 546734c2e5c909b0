package api

import (
	"context"

	"muster/internal/core/access"
	"muster/internal/core/org"
	"muster/internal/feature/website"
)

// NewSlug is an organization's next address.
type NewSlug struct {
	Slug string `json:"slug" doc:"Required."`
}

func (api *API) website() {
	api.tag = "Public site"
	const base = "/api/orgs/{slug}"
	answer(api, op{route: "GET " + base + "/site", summary: "Show the public site", public: true},
		func(ctx context.Context, _ access.Actor, in *InOrg) (website.Site, error) {
			return api.Websites.Get(ctx, in.Slug)
		})
	act(api, op{route: "PUT " + base + "/site", summary: "Set the description and website"},
		withOrgBody(api.Websites.SetAbout))
	act(api, op{route: "POST " + base + "/site/questions", summary: "Ask a question as a visitor", public: true},
		withOrgBody(api.Questions.AskAsVisitor))
	answer(api, op{route: "PUT " + base + "/slug", summary: "Change the web address; the old one keeps working"},
		func(ctx context.Context, a access.Actor, in *orgBody[NewSlug]) (org.Organization, error) {
			return api.Orgs.ChangeSlug(ctx, a, in.Slug, in.Body.Slug)
		})
	answer(api, op{route: "GET " + base + "/setup", summary: "Show the set-up checklist"}, ofOrg(api.Websites.Setup))
	act(api, op{route: "DELETE " + base + "/setup", summary: "Hide the checklist"},
		func(ctx context.Context, a access.Actor, in *InOrg) error {
			return api.Websites.HideChecklist(ctx, a, in.Slug)
		})
	act(api, op{route: "DELETE " + base + "/samples", summary: "Remove the samples"},
		func(ctx context.Context, a access.Actor, in *InOrg) error {
			return api.Websites.RemoveSamples(ctx, a, in.Slug)
		})
}
