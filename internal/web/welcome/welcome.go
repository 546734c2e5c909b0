// Package welcome is the home page of an account in limbo: what it is waiting for, and how to join or create an
// organization.
package welcome

import (
	"muster/internal/core/module"
	"muster/internal/feature/founding"
	"muster/internal/feature/invitation"
	"muster/internal/feature/joining"
	"muster/internal/web/page"
)

// Routes adds the area's pages.
func Routes(r *page.Router) {
	r.SignedIn().Get("/welcome", home)
}

// overview is everything that an account is waiting on.
type overview struct {
	requests    []joining.OwnRequest
	proposals   []founding.OrgRequest
	invitations []invitation.Offer
	draft       joining.Draft
	tasks       []module.Task
}

func home(c *page.Context) error {
	requests, err := c.Joining.OwnRequests(c, c.Actor)
	if err != nil {
		return err
	}
	proposals, err := c.Founding.OwnOrgRequests(c, c.Actor)
	if err != nil {
		return err
	}
	invitations, err := c.Invitations.OwnInvitations(c, c.Actor)
	if err != nil {
		return err
	}
	draft, err := c.Joining.Draft(c, c.Actor)
	if err != nil {
		return err
	}
	tasks, err := c.ToDo.WhileWaiting(c, c.Actor)
	if err != nil {
		return err
	}
	o := overview{invitations: invitations, draft: draft, tasks: tasks}
	// Only the latest request to each organization is shown, and only if it is waiting or was rejected.
	seen := map[string]bool{}
	isNews := func(key string, r joining.Receipt) bool {
		first := !seen[key]
		seen[key] = true
		return first && (r.Status == joining.Pending || r.Status == joining.Rejected)
	}
	for _, r := range requests {
		_, member := c.Actor.Membership(r.Organization.Slug)
		if isNews(r.Organization.Slug, r.Receipt) &&
			(!member || r.Status == joining.Pending) {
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
