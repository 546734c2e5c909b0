// Package welcome is the way out of limbo: creating an organization, or asking
// to join one and waiting for the answer.
package welcome

import (
	"errors"
	"net/url"

	"muster/internal/feature/onboarding"
	"muster/internal/infra/fault"
	"muster/internal/web/auth"
	"muster/internal/web/page"
	"muster/internal/web/ui"
)

// Routes adds the area's pages.
func Routes(r *page.Router) {
	r.Public().Form("/start", showCreate, create)
	r.Public().Form("/join", showCodeForm, lookUpCode)
	r.Public().Get("/join/{code}", showJoin)
	r.SignedIn().Post("/join/{code}", join, showJoin)

	welcome := r.SignedIn().Under("/welcome")
	welcome.Get("", home)
	welcome.Form("/create", showCreate, create)
	wizardRoutes(welcome)
	waitingRoutes(welcome.Under("/requests/{id}"))
	unitRoutes(welcome)
	invitationRoutes(r)
}

// overview is everything that an account is waiting on.
type overview struct {
	requests    []onboarding.OwnRequest
	proposals   []onboarding.OrgRequest
	invitations []onboarding.Offer
	draft       onboarding.Draft
	tasks       []ui.Task
}

func home(c *page.Context) error {
	requests, requestsErr := c.Onboarding.OwnRequests(c, c.Actor)
	proposals, proposalsErr := c.Onboarding.OwnOrgRequests(c, c.Actor)
	invitations, invitationsErr := c.Onboarding.OwnInvitations(c, c.Actor)
	draft, draftErr := c.Onboarding.Draft(c, c.Actor)
	tasks, err := whileWaitingTasks(c)
	if err := errors.Join(requestsErr, proposalsErr, invitationsErr, draftErr, err); err != nil {
		return err
	}
	o := overview{invitations: invitations, draft: draft, tasks: tasks}
	// Each organization's latest word, if it is still news.
	seen := map[string]bool{}
	isNews := func(key string, r onboarding.Receipt) bool {
		first := !seen[key]
		seen[key] = true
		return first && (r.Status == onboarding.Pending || r.Status == onboarding.Rejected)
	}
	for _, r := range requests {
		if _, member := c.Actor.Membership(r.Organization.Slug); isNews(r.Organization.Slug, r.Receipt) && (!member || r.Status == onboarding.Pending) {
			o.requests = append(o.requests, r)
		}
	}
	for _, r := range proposals {
		if isNews(r.Proposal.Name+" "+r.Proposal.Council, r.Receipt) {
			o.proposals = append(o.proposals, r)
		}
	}
	return c.Render(homePage(o))
}

func showCodeForm(c *page.Context) error { return c.Render(codePage()) }

func lookUpCode(c *page.Context) error {
	_, err := c.Onboarding.Knock(c, c.Actor, onboarding.Target{JoinCode: c.Field("join_code")})
	return c.Finish(err, "/join/"+url.PathEscape(onboarding.NormalizeCode(c.Field("join_code"))), "")
}

func showJoin(c *page.Context) error {
	door, err := c.Onboarding.Knock(c, c.Actor, onboarding.Target{JoinCode: c.R.PathValue("code")})
	if fault.Is(err, fault.NotFound) || fault.Is(err, fault.Invalid) {
		c.Problem = fault.New(fault.NotFound, "%s", err)
		return showCodeForm(c)
	}
	if err != nil {
		return err
	}
	if !c.Actor.SignedIn() {
		return c.Render(visitorJoinPage(door, auth.OtherWays(c)))
	}
	if _, member := c.Actor.Membership(door.Organization.Slug); member {
		return c.Finish(nil, "/"+door.Organization.Slug+"/", "You are already a member.")
	}
	requests, err := c.Onboarding.OwnRequests(c, c.Actor)
	if err := fault.Join(err, c.Actor.RequireVerified()); err != nil {
		return err
	}
	for _, r := range requests {
		if r.Organization.ID == door.Organization.ID && r.Status == onboarding.Pending {
			return c.Redirect(requestPath(r.Receipt))
		}
	}
	profile, err := c.Accounts.Profile(c, c.Actor)
	if err != nil {
		return err
	}
	return c.Render(joinPage(door, onboarding.Application{Phone: profile.Phone}))
}

func join(c *page.Context) error {
	receipt, err := c.Onboarding.Apply(c, c.Actor, readApplication(c, onboarding.Application{Target: onboarding.Target{JoinCode: c.R.PathValue("code")}}))
	return c.Finish(err, requestPath(receipt), "")
}
