package page

import (
	"errors"

	"muster/internal/core/access"
	"muster/internal/feature/network"
	"muster/internal/feature/transfer"
	"muster/internal/infra/paging"
	"muster/internal/web/ui"
)

// LeaderTasks are the decisions, other than requests to join, that wait for the viewer in this organization.
func (c *Context) LeaderTasks() (tasks []ui.Task, err error) {
	var transfers paging.Page[transfer.Transfer]
	var affiliations []network.Affiliation
	var transfersErr error
	if c.Standing.Can(access.ManagePeople) {
		transfers, transfersErr = c.Transfers.List(c, c.Actor, transfer.Desk{Slug: c.Slug()}, paging.Query{Limit: 20})
	}
	if c.Standing.Can(access.ManageNetwork) {
		affiliations, err = c.Network.Affiliations(c, c.Actor, c.Slug())
	}
	for _, t := range transfers.Items {
		if t.CanAgree {
			tasks = append(tasks, ui.Task{Label: "Answer a transfer from " + t.From, Href: c.OrgPath("/admin-portal/transfers")})
		}
	}
	for _, a := range affiliations {
		if a.YourTurn {
			tasks = append(tasks, ui.Task{Label: "Answer a request for " + a.Organization + map[string]string{"join": " to join " + a.Parent, "leave": " to leave", "share": " to change what it shares"}[a.Change], Href: c.OrgPath("/admin-portal/network")})
		}
	}
	return tasks, errors.Join(transfersErr, err)
}

// OwnTasks is the to-do list of the actor's own account.
func (c *Context) OwnTasks() ([]ui.Task, error) {
	profile, err := c.Accounts.Profile(c, c.Actor)
	tasks := []ui.Task{{Label: "Complete your profile", Hint: "A phone number and an emergency contact.", Href: "/profile", Done: profile.Complete()}}
	if c.Actor.MustVerify {
		tasks = append(tasks, ui.Task{Label: "Verify your email address", Href: "/verify-email"})
	}
	offers, offersErr := c.Onboarding.OwnInvitations(c, c.Actor)
	if len(offers) > 0 && !c.Actor.InLimbo() {
		tasks = append(tasks, ui.Task{Label: "Accept your invitation from " + offers[0].Organization.Name, Href: "/welcome"})
	}
	transfers, transfersErr := c.Transfers.List(c, c.Actor, transfer.Desk{}, paging.Query{})
	for _, t := range transfers.Items {
		if t.CanAgree {
			tasks = append(tasks, ui.Task{Label: "Answer the transfer to " + t.To, Href: "/profile/organizations"})
		}
	}
	err = errors.Join(err, offersErr, transfersErr)
	return append(tasks, ui.Task{Label: "Add a photo", Hint: "It helps leaders put a face to your name.", Href: "/profile/photo", Done: c.Actor.Photo != ""}), err
}
