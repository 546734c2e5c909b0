package portal

import (
	"cmp"

	"muster/internal/core/access"
	"muster/internal/feature/onboarding"
	"muster/internal/web/page"
)

const requestsPath = root + "/requests"

func requestRoutes(r *page.Router) {
	requests := r.Org(access.ReviewRequests).Under(requestsPath)
	requests.Get("", showRequests)
	requests.Get("/{id}", showRequest)
	requests.Post("/{id}/approve", approve, showRequest)
	requests.Form("/{id}/reject", showReject, reject)
}

// afterDecision is the list that the leader came from.
func afterDecision(c *page.Context) string { return cmp.Or(c.Next(), c.OrgPath(requestsPath)) }

func showRequests(c *page.Context) error {
	queue, err := c.Onboarding.Queue(c, c.Actor, c.Slug(), c.List())
	if err != nil {
		return err
	}
	return c.Render(requestsPage(queue))
}

func showRequest(c *page.Context) error {
	r, err := c.Onboarding.Request(c, c.Actor, c.Slug(), c.ID())
	if err != nil {
		return err
	}
	return c.Render(requestPage(r))
}

func approve(c *page.Context) error {
	done, err := c.Onboarding.Approve(c, c.Actor, c.Slug(), c.ID(), onboarding.Approval{RoleIDs: c.IDs("role_ids")})
	return c.Finish(err, afterDecision(c), done.Name+" is now a member.")
}

func showReject(c *page.Context) error {
	r, err := c.Onboarding.Request(c, c.Actor, c.Slug(), c.ID())
	if err != nil {
		return err
	}
	if r.Status != onboarding.Pending {
		return c.Render(requestPage(r))
	}
	return c.Render(rejectPage(r, afterDecision(c)))
}

func reject(c *page.Context) error {
	_, err := c.Onboarding.Reject(c, c.Actor, c.Slug(), c.ID(), c.Field("reason"))
	return c.Finish(err, afterDecision(c), "The request was rejected, and they have been told why.")
}
