package api

import (
	"context"
	"net/http"

	"muster/internal/core/access"
	"muster/internal/feature/founding"
	"muster/internal/feature/network"
)

// OtherOrg names another organization.
type OtherOrg struct {
	Organization string `json:"organization" doc:"Required. Its slug."`
}

// Consent agrees to an affiliation.
type Consent struct {
	Shares network.Shares `json:"shares" doc:"From below: counts, leaders or everything. As asked, or else counts."`
}

type bySuborg struct {
	InOrg
	Suborg string `path:"suborg" doc:"Its slug."`
}

func (api *API) network() {
	api.tag = "Networks"
	answer(api, op{route: "GET /api/orgs/{slug}/tree", summary: "Show the organizations above, and three levels below"},
		ofOrg(api.Network.Tree))
	answer(api, op{
		route:   "POST /api/orgs/{slug}/suborgs",
		summary: "Create an organization below this one",
		status:  http.StatusCreated,
	}, func(ctx context.Context, a access.Actor, in *orgBody[network.Suborg]) (founding.Founded, error) {
		return api.Network.CreateSuborg(ctx, a, in.Slug, in.Body)
	})
	act(api, op{route: "DELETE /api/orgs/{slug}/suborgs/{suborg}", summary: "Let an organization below go its own way"},
		func(ctx context.Context, a access.Actor, in *bySuborg) error {
			return api.Network.Release(ctx, a, in.Slug, in.Suborg)
		})
	answerOutcome(api, op{
		route:   "POST /api/orgs/{slug}/move",
		summary: "Join or leave a parent, or change what is shared; 202 if another side must agree",
	}, func(ctx context.Context, a access.Actor, in *orgBody[network.Move]) (network.Outcome, error) {
		return api.Network.Move(ctx, a, in.Slug, in.Body)
	})
	list(api, op{
		route:   "GET /api/orgs/{slug}/affiliations",
		summary: "List requests that await this organization, or that it awaits",
	}, ofOrg(api.Network.Affiliations))
	answerOutcome(api, op{
		route:   "POST /api/orgs/{slug}/affiliations",
		summary: "Ask an existing organization to come under this one",
	}, func(ctx context.Context, a access.Actor, in *orgBody[OtherOrg]) (network.Outcome, error) {
		return api.Network.Invite(ctx, a, in.Slug, in.Body.Organization)
	})
	answerOutcome(api, op{
		route:   "POST /api/orgs/{slug}/affiliations/{id}/agree",
		summary: "Give this organization's consent",
	}, func(ctx context.Context, a access.Actor, in *recordBody[*Consent]) (network.Outcome, error) {
		return api.Network.Agree(ctx, a, in.Slug, in.id(), orZero(in.Body).Shares)
	})
	act(api, op{route: "DELETE /api/orgs/{slug}/affiliations/{id}", summary: "Decline or withdraw a request"},
		onRecord(api.Network.Decline))

}

type outcomeReply struct {
	Status int
	Body   network.Outcome
}

func answerOutcome[I any](api *API, o op, run func(context.Context, access.Actor, *I) (network.Outcome, error)) {
	register(api, o, func(ctx context.Context, a access.Actor, in *I) (*outcomeReply, error) {
		outcome, err := run(ctx, a, in)
		if err != nil {
			return nil, err
		}
		if outcome.Done() {
			return &outcomeReply{Status: http.StatusOK, Body: outcome}, nil
		}
		return &outcomeReply{Status: http.StatusAccepted, Body: outcome}, nil
	})
}
