// Package site is the landing page, and each organization's home.
package site

import (
	"net/http"
	"slices"
	"strings"

	"muster/internal/core/access"
	"muster/internal/web/page"
	"muster/internal/web/static"
	"muster/internal/web/ui"
)

// Routes adds the area's pages.
func Routes(r *page.Router) {
	r.Public().Get("/", landing)
	r.Public().Get("/{slug}", toHome)
	r.Public().Get("/{slug}/", orgHome)
	r.Org(access.Belong).Form("/leave", confirmLeave, leave)
	r.Raw("GET /favicon.ico", func(w http.ResponseWriter, req *http.Request) {
		http.Redirect(w, req, static.URL("icon.svg"), http.StatusFound)
	})
}

func landing(c *page.Context) error {
	if c.Actor.SignedIn() {
		return c.Redirect(c.Home())
	}
	return c.Render(landingPage())
}

// toHome forgives a missing slash and capital letters.
func toHome(c *page.Context) error {
	card, err := c.Orgs.Public(c, strings.ToLower(c.Slug()))
	return c.Finish(err, "/"+card.Slug+"/", "")
}

func orgHome(c *page.Context) error {
	if c.Slug() != strings.ToLower(c.Slug()) {
		return toHome(c)
	}
	if _, member := c.Actor.Membership(c.Slug()); !member {
		card, err := c.Orgs.Public(c, c.Slug())
		if err != nil {
			return err
		}
		return c.Render(publicHome(card))
	}
	var err error
	if c.Standing, err = c.Orgs.Standing(c, c.Actor, c.Slug(), access.Belong); err != nil {
		return err
	}
	organization, err := c.Orgs.Get(c, c.Actor, c.Slug())
	if err != nil {
		return err
	}
	tasks, err := memberTasks(c)
	if err != nil {
		return err
	}
	return c.Render(memberHome(organization, tasks))
}

func memberTasks(c *page.Context) (tasks []ui.Task, err error) {
	if c.Standing.Can(access.ReviewRequests) {
		waiting, err := c.Onboarding.QueueLength(c, c.Actor, c.Slug())
		if err != nil {
			return nil, err
		}
		if waiting > 0 {
			tasks = append(tasks, ui.Task{Label: "Review " + ui.Count(waiting, "request", "requests") + " to join", Href: c.OrgPath("/admin-portal/requests")})
		}
	}
	if c.Standing.LacksSecondFactor() {
		tasks = append(tasks, ui.Task{Label: "Set up two-step sign-in", Hint: "Admins here need it to open the leaders’ pages.", Href: "/profile/security"})
	}
	own, err := c.OwnTasks()
	return append(tasks, slices.DeleteFunc(own, func(t ui.Task) bool { return t.Done })...), err
}

func confirmLeave(c *page.Context) error {
	return c.Render(ui.Confirm(ui.Confirmation{
		Title:       "Leave " + c.Standing.Org.Name + "?",
		Consequence: "You will lose your roles and your access straight away. You keep your account, and can ask to join again.",
		Button:      "Leave", Back: c.OrgPath("/"),
	}))
}

func leave(c *page.Context) error {
	return c.Finish(c.Roster.End(c, c.Actor, c.Slug(), c.Standing.PersonID), "/", "You have left "+c.Standing.Org.Name+".")
}
