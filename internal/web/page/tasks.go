package page

import (
	"errors"
	"slices"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/feature/inquiry"
	"muster/internal/feature/memory"
	"muster/internal/feature/network"
	"muster/internal/feature/safeguard"
	"muster/internal/feature/transfer"
	"muster/internal/feature/trip"
	"muster/internal/infra/paging"
	"muster/internal/web/ui"
)

// LeaderTasks are the decisions, other than requests to join, that wait for the viewer in this organization.
func (c *Context) LeaderTasks() (tasks []ui.Task, err error) {
	var transfers paging.Page[transfer.Transfer]
	var affiliations []network.Affiliation
	var transfersErr error
	if c.Standing.Can(access.MovePeople) {
		transfers, transfersErr = c.Transfers.List(c, c.Actor, transfer.Desk{Slug: c.Slug()}, paging.Query{Limit: 20})
	}
	if c.Standing.Can(access.ManageNetwork) {
		affiliations, err = c.Network.Affiliations(c, c.Actor, c.Slug())
	}
	if !c.Standing.Cleared() && c.Standing.PersonID != uuid.Nil {
		tasks = append(tasks, ui.Task{Label: "Renew your clearance", Hint: c.Standing.Gaps[0].Problem(), Href: c.OrgPath(safeguard.HolderPath(c.Standing.PersonID))})
	}
	for _, t := range transfers.Items {
		if t.CanAgree {
			tasks = append(tasks, ui.Task{Label: "Answer a transfer from " + t.From + " to " + t.To, Href: c.OrgPath("/admin-portal/transfers")})
		}
	}
	for _, a := range affiliations {
		if a.CanAgree {
			tasks = append(tasks, ui.Task{Label: "Answer a request for " + a.Organization + map[string]string{"join": " to join " + a.Parent, "leave": " to leave", "share": " to change what it shares"}[a.Change], Href: c.OrgPath("/admin-portal/network")})
		}
	}
	objections, objectionsErr := c.objectionTasks()
	more, moreErr := c.portalTasks()
	return slices.Concat(objections, tasks, more), errors.Join(transfersErr, err, objectionsErr, moreErr)
}

// objectionTasks are the deletions of children's records that their guardians disagree about.
func (c *Context) objectionTasks() ([]ui.Task, error) {
	if !c.Standing.Can(access.MovePeople) {
		return nil, nil
	}
	children, err := c.Privacy.Objections(c, c.Actor, c.Slug())
	tasks := make([]ui.Task, len(children))
	for i, child := range children {
		tasks[i] = ui.Task{
			Label: "Decide whether to delete the record of " + child.Name,
			Hint:  "Their guardians disagree.",
			Href:  c.OrgPath(safeguard.ChildPath(child.ID)),
		}
	}
	return tasks, err
}

// portalTasks are the documents, money, memories and questions that wait for a leader.
func (c *Context) portalTasks() (tasks []ui.Task, err error) {
	add := func(verb string, n int, more bool, one, many, hint, path string) {
		if n > 0 {
			tasks = append(tasks, ui.Task{Label: verb + ui.Either(more, " over ", " ") + ui.Count(n, one, many), Hint: hint, Href: c.OrgPath(path)})
		}
	}
	if c.Standing.Can(access.ReviewDocuments) {
		var trips []trip.Detail
		trips, err = c.Trips.Coming(c, c.Actor, c.Slug(), true)
		for _, t := range trips {
			add("Check", t.Unchecked(), false, "document", "documents", t.Name, "/admin-portal/trips/"+t.ID.String())
		}
	}
	if c.Standing.Can(access.ManageMoney) {
		waiting, listErr := c.Ledger.Decisions(c, c.Actor, c.Slug())
		add("Decide", len(waiting), false, "question of money", "questions of money", "", "/admin-portal/money")
		err = errors.Join(err, listErr)
	}
	if c.Standing.Can(access.ModerateMemories) {
		waiting, listErr := c.Memories.List(c, c.Actor, c.Slug(), memory.Pending, paging.Query{})
		add("Review", len(waiting.Items), waiting.Next != nil, "memory", "memories", "", "/memories/waiting")
		err = errors.Join(err, listErr)
	}
	if c.Standing.Can(access.AnswerQuestions) {
		waiting, listErr := c.Inquiries.List(c, c.Actor, c.Slug(), inquiry.Unanswered, paging.Query{})
		add("Answer", len(waiting.Items), waiting.Next != nil, "question", "questions", "", "/admin-portal/questions")
		err = errors.Join(err, listErr)
	}
	return tasks, err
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
