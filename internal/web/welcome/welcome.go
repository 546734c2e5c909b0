// Package welcome is the way out of limbo: creating an organization, or asking
// to join one and waiting for the answer.
package welcome

import (
	"net/url"

	"muster/internal/feature/onboarding"
	"muster/internal/infra/fault"
	"muster/internal/web/formui"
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
	welcome.Get("/requests/{id}", showRequest)
	welcome.Get("/requests/{id}/status", requestStatus)
	welcome.Form("/requests/{id}/withdraw", confirmWithdraw, withdraw)
}

func home(c *page.Context) error {
	requests, err := c.Onboarding.OwnRequests(c, c.Actor)
	if err != nil {
		return err
	}
	// Each organization's latest word, if it is still news.
	var open []onboarding.OwnRequest
	seen := map[string]bool{}
	for _, r := range requests {
		if !seen[r.Organization.Slug] && (r.Status == onboarding.Pending || r.Status == onboarding.Rejected) {
			open = append(open, r)
		}
		seen[r.Organization.Slug] = true
	}
	return c.Render(homePage(open))
}

func showCodeForm(c *page.Context) error { return c.Render(codePage()) }

func lookUpCode(c *page.Context) error {
	_, err := c.Onboarding.LookUpCode(c, c.Actor, c.Field("join_code"))
	return c.Finish(err, "/join/"+url.PathEscape(onboarding.NormalizeCode(c.Field("join_code"))), "")
}

func showJoin(c *page.Context) error {
	door, err := c.Onboarding.LookUpCode(c, c.Actor, c.R.PathValue("code"))
	if fault.Is(err, fault.NotFound) || fault.Is(err, fault.Invalid) {
		c.Problem = fault.New(fault.NotFound, "%s", err)
		return showCodeForm(c)
	}
	if err != nil {
		return err
	}
	if !c.Actor.SignedIn() {
		return c.Render(visitorJoinPage(door))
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
	return c.Render(joinPage(door))
}

func join(c *page.Context) error {
	receipt, err := c.Onboarding.Apply(c, c.Actor, onboarding.Application{
		JoinCode: c.R.PathValue("code"), Phone: c.Field("phone"), Message: c.Field("message"), Answers: formui.Given(c.R.PostForm),
	})
	return c.Finish(err, requestPath(receipt), "")
}

func requestPath(r onboarding.Receipt) string { return "/welcome/requests/" + r.ID.String() }

func showRequest(c *page.Context) error {
	r, err := c.Onboarding.OwnRequest(c, c.Actor, c.ID())
	if err != nil {
		return err
	}
	if _, member := c.Actor.Membership(r.Organization.Slug); member {
		return c.Finish(nil, "/"+r.Organization.Slug+"/", "Your request was approved. Welcome!")
	}
	if r.Status != onboarding.Pending && r.Status != onboarding.Rejected {
		return c.Redirect("/welcome")
	}
	return c.Render(requestPage(r))
}

func requestStatus(c *page.Context) error {
	r, err := c.Onboarding.OwnRequest(c, c.Actor, c.ID())
	if err != nil {
		return err
	}
	return c.JSON(r.Receipt)
}

func confirmWithdraw(c *page.Context) error {
	r, err := c.Onboarding.OwnRequest(c, c.Actor, c.ID())
	if err != nil {
		return err
	}
	return c.Render(ui.Confirm(ui.Confirmation{
		Title: "Withdraw your request?", Consequence: "The leaders of " + r.Organization.Name + " will no longer be able to approve it. You can ask again later.",
		Button: "Withdraw request", Back: requestPath(r.Receipt),
	}))
}

func withdraw(c *page.Context) error {
	return c.Finish(c.Onboarding.Withdraw(c, c.Actor, c.ID()), "/welcome", "Your request was withdrawn.")
}
