package welcome

import (
	"muster/internal/core/org"
	"muster/internal/feature/onboarding"
	"muster/internal/web/auth"
	"muster/internal/web/page"
)

func invitationRoutes(r *page.Router) {
	r.Public().Form("/invitations/{token}", showInvitation, auth.AfterAge("Accept your invitation", acceptInvitation))
	r.SignedIn().Post("/welcome/invitations/{id}", func(c *page.Context) error {
		card, err := c.Onboarding.AcceptOwn(c, c.Actor, c.ID())
		return welcomeTo(c, card, err)
	}, nil)
}

func welcomeTo(c *page.Context, card org.Card, err error) error {
	return c.Finish(err, "/"+card.Slug+"/", "Welcome to "+card.Name+"!")
}

func showInvitation(c *page.Context) error {
	offer, err := c.Onboarding.PeekInvitation(c, c.Token())
	if err != nil {
		return err
	}
	if _, member := c.Actor.Membership(offer.Organization.Slug); offer.Status == onboarding.Accepted && (member || !c.Actor.SignedIn()) {
		return c.Redirect("/" + offer.Organization.Slug + "/login")
	}
	if err := offer.Refusal(); err != nil {
		return err
	}
	hasAccount, err := c.Onboarding.InviteeHasAccount(c, offer)
	if err != nil {
		return err
	}
	show := page.Show(invitationPage(offer, hasAccount, auth.OtherWays(c)))
	if !hasAccount {
		show = auth.AfterAge("Join "+offer.Organization.Name, show)
	}
	return show(c)
}

func acceptInvitation(c *page.Context) error {
	if !c.Actor.SignedIn() {
		made, err := c.Onboarding.RegisterInvitee(c, c.Actor, c.Token(), auth.Registration(c, "name"))
		if err == nil {
			err = c.SignIn(made.Email, c.Field("password"))
		}
		if err != nil {
			return err
		}
	}
	card, err := c.Onboarding.Accept(c, c.Actor, c.Token())
	return welcomeTo(c, card, err)
}
