package invitation

import (
	"muster/internal/core/org"
	"muster/internal/feature/invitation"
	"muster/internal/web/auth"
	"muster/internal/web/page"
)

func acceptRoutes(r *page.Router) {
	r.Public().
		Form("/invitations/{token}", showInvitation, auth.WithAgeCheck("Accept your invitation", acceptInvitation))
	r.SignedIn().Post("/welcome/invitations/{id}", func(c *page.Context) error {
		card, err := c.Invitations.AcceptOwn(c, c.Actor, c.ID())
		return welcomeTo(c, card, err)
	}, nil)
}

func welcomeTo(c *page.Context, card org.Card, err error) error {
	return c.Finish(err, "/"+card.Slug+"/", "Welcome to "+card.Name+"!")
}

func showInvitation(c *page.Context) error {
	offer, err := c.Invitations.PeekInvitation(c, c.Token())
	if err != nil {
		return err
	}
	_, member := c.Actor.Membership(offer.Organization.Slug)
	if offer.Status == invitation.Accepted &&
		(member || !c.Actor.SignedIn()) {
		return c.Redirect("/" + offer.Organization.Slug + "/login")
	}
	if err := offer.Refusal(); err != nil {
		return err
	}
	hasAccount, err := c.Invitations.InviteeHasAccount(c, offer)
	if err != nil {
		return err
	}
	show := page.Show(invitationPage(offer, hasAccount, auth.OtherWays(c)))
	if !hasAccount {
		show = auth.WithAgeCheck("Join "+offer.Organization.Name, show)
	}
	return show(c)
}

func acceptInvitation(c *page.Context) error {
	if !c.Actor.SignedIn() {
		made, err := c.Invitations.RegisterInvitee(c, c.Actor, c.Token(), auth.Registration(c, "name"))
		if err != nil {
			return err
		}
		err = c.SignIn(made.Email, c.Field("password"))
		if err != nil {
			return err
		}
	}
	card, err := c.Invitations.Accept(c, c.Actor, c.Token())
	return welcomeTo(c, card, err)
}
