package welcome

import (
	"errors"
	"strconv"

	"muster/internal/feature/onboarding"
	"muster/internal/infra/fault"
	"muster/internal/web/page"
	"muster/internal/web/paying"
	"muster/internal/web/ui"
)

func waitingRoutes(request page.Area) {
	request.Get("", showRequest)
	request.Get("/status", requestStatus)
	request.Post("/reply", reply, showRequest)
	request.Post("/again", askAgain, nil)
	request.Form("/withdraw", confirmWithdraw, withdraw)
}

// progress changes whenever there is something new to show.
func progress(r onboarding.OwnRequest) string {
	return string(r.Status) + " " + strconv.Itoa(len(r.Messages))
}

func reply(c *page.Context) error {
	return c.Finish(c.Onboarding.Reply(c, c.Actor, c.ID(), c.Field("message")), requestPath(onboarding.Receipt{ID: c.ID()}), "Your reply was sent.")
}

func askAgain(c *page.Context) error {
	err := c.Onboarding.Redraft(c, c.Actor, c.ID())
	if err != nil && len(fault.From(err).Fields) > 0 {
		return c.Finish(nil, "/join", "That way in has closed. Ask a leader for the current join code.")
	}
	return c.Finish(err, detailsStep, "")
}

func requestPath(r onboarding.Receipt) string { return "/welcome/requests/" + r.ID.String() }

func showRequest(c *page.Context) error {
	r, err := c.Onboarding.OwnRequest(c, c.Actor, c.ID())
	if err != nil {
		return err
	}
	if _, member := c.Actor.Membership(r.Organization.Slug); member && r.Status == onboarding.Approved {
		return c.Finish(nil, "/"+r.Organization.Slug+"/", "Your request was approved. Welcome!")
	}
	if r.Status != onboarding.Pending && r.Status != onboarding.Rejected {
		return c.Redirect("/welcome")
	}
	tasks, err := whileWaitingTasks(c)
	if err != nil {
		return err
	}
	return c.Render(waitingPage(r.Status, "Your request is in", requestCard(r), tasks))
}

func whileWaitingTasks(c *page.Context) ([]ui.Task, error) {
	own, ownErr := c.OwnTasks()
	cards, err := paying.Tasks(c)
	return append(own, cards...), errors.Join(ownErr, err)
}

func requestStatus(c *page.Context) error {
	r, err := c.Onboarding.OwnRequest(c, c.Actor, c.ID())
	if err != nil {
		return err
	}
	return c.JSON(map[string]string{"status": progress(r)})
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
