package portal

import (
	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/roster"
	"muster/internal/feature/onboarding"
	"muster/internal/web/page"
	"muster/internal/web/ui"
)

const invitationsPath = requestsPath + "/invitations"

func invitationRoutes(r *page.Router) {
	leaders := r.Org(access.ReviewRequests)
	nobody := func(h func(*page.Context, roster.Record) error) page.Handler {
		return func(c *page.Context) error { return h(c, roster.Record{}) }
	}
	leaders.Get(invitationsPath, showInvitations)
	leaders.Form(requestsPath+"/invite", nobody(showInvite), nobody(invite))
	leaders.Form(peoplePath+"/{id}/invite", withPerson(showInvite), withPerson(invite))
	leaders.Post(root+"/invitations/{id}/resend", func(c *page.Context) error {
		done, err := c.Onboarding.Resend(c, c.Actor, c.Slug(), c.ID())
		return ShowInvited(c, backToRequests(c), done, err)
	}, nil)
	leaders.Post(root+"/invitations/{id}/revoke", func(c *page.Context) error {
		return c.Finish(c.Onboarding.Revoke(c, c.Actor, c.Slug(), c.ID()), c.OrgPath(requestsPath), "The invitation no longer works. You can invite them again at any time.")
	}, nil)
}

func showInvitations(c *page.Context) error {
	invitations, err := c.Onboarding.Invitations(c, c.Actor, c.Slug(), c.List())
	if err != nil {
		return err
	}
	return c.Render(invitationsPage(invitations))
}

// showInvite invites anyone; or, from a person's page, that adult or that child's guardians.
func showInvite(c *page.Context, tie roster.Record) error {
	roles, err := c.Roster.Roles(c, c.Actor, c.Slug())
	if err != nil {
		return err
	}
	back := c.OrgPath(requestsPath)
	if tie.ID != uuid.Nil {
		back = personPath(c)
	}
	return c.Render(invitePage(tie.Person, roles, back))
}

func invite(c *page.Context, tie roster.Record) error {
	request := onboarding.Invite{Emails: c.Field("emails"), RoleIDs: c.IDs("role_ids"), Note: c.Field("note"), PersonID: tie.ID}
	if tie.Child {
		request.PersonID, request.ChildID = uuid.Nil, tie.ID
	}
	done, err := c.Onboarding.Invite(c, c.Actor, c.Slug(), request)
	return ShowInvited(c, backToRequests(c), done, err)
}

func backToRequests(c *page.Context) ui.Link {
	return ui.Link{Label: "Join requests", Href: c.OrgPath(requestsPath)}
}

// ShowInvited ends a form that sent invitations, with the links if the leader must pass them on.
func ShowInvited(c *page.Context, back ui.Link, done onboarding.Invited, err error) error {
	if err == nil && (!c.Notify.SendsMail() || len(done.Members) > 0) {
		return c.Render(invitedPage(back, done))
	}
	return c.Finish(err, back.Href, "Sent "+ui.Count(len(done.Sent), "invitation", "invitations")+".")
}
