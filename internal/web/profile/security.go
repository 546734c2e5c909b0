package profile

import (
	"muster/internal/core/account"
	"muster/internal/web/page"
	"muster/internal/web/ui"
)

const securityPath = "/profile/security"

func securityRoutes(profile page.Area) {
	profile.Get("/security", showSecurity)
	profile.Form("/password", page.Show(passwordPage()), changePassword)
	profile.Form("/tokens/new", page.Show(newTokenPage()), createToken)
	profile.Post("/sessions/{id}/end", endSession, nil)
	profile.Form("/sessions/end-others", confirmEndOthers, endOthers)
}

func showSecurity(c *page.Context) error {
	sessions, err := c.Accounts.Sessions(c, c.Actor)
	if err != nil {
		return err
	}
	events, err := c.Accounts.Events(c, c.Actor)
	if err != nil {
		return err
	}
	methods, err := c.Accounts.Methods(c, c.Actor)
	if err != nil {
		return err
	}
	var devices, tokens []account.Session
	for _, s := range sessions {
		if s.Kind == account.APIToken {
			tokens = append(tokens, s)
		} else {
			devices = append(devices, s)
		}
	}
	return c.Render(
		securityPage(
			methodsSection(methods, c.Accounts.Providers(), c.Accounts.OffersPasskeys()),
			devices,
			tokens,
			events,
		),
	)
}

func changePassword(c *page.Context) error {
	err := c.Accounts.ChangePassword(c, c.Actor, account.PasswordChange{Proof: proof(c), Password: c.Field("password")})
	return c.Finish(err, securityPath, "Your password was changed, and your other devices were signed out.")
}

func createToken(c *page.Context) error {
	grant, err := c.Accounts.CreateToken(c, c.Actor, account.TokenRequest{Name: c.Field("name"), Proof: proof(c)})
	if err != nil {
		return err
	}
	return c.Render(tokenPage(grant))
}

func endSession(c *page.Context) error {
	return c.Finish(c.Accounts.EndSession(c, c.Actor, c.ID()), securityPath, "It can no longer be used.")
}

func confirmEndOthers(c *page.Context) error {
	return c.Render(ui.Confirm(ui.Confirmation{
		Title:       "Sign out everywhere else?",
		Consequence: "Every other device will be signed out, and every API token will stop working.",
		Button:      "Sign out everywhere else",
		Back:        securityPath,
	}))
}

func endOthers(c *page.Context) error {
	return c.Finish(c.Accounts.EndOtherSessions(c, c.Actor), securityPath, "You are signed out everywhere else.")
}
