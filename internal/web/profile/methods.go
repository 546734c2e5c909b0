package profile

import (
	"slices"

	"muster/internal/core/account"
	"muster/internal/infra/oidc"
	"muster/internal/web/auth"
	"muster/internal/web/page"
	"muster/internal/web/ui"
)

func methodRoutes(profile page.Area) {
	profile.Form("/authenticator", showAuthenticator, addAuthenticator)
	profile.Form("/passkeys/new", showPasskey, addPasskey)
	profile.Form("/connect/{provider}", showConnect, connect)
	profile.Form("/recovery-codes",
		confirm("Make new recovery codes?", "Your current ones will stop working.", "Make new codes"),
		func(c *page.Context) error {
			codes, err := c.Accounts.RenewRecoveryCodes(c, c.Actor, proof(c))
			return finishAdding(c, codes, err)
		})
	profile.Form("/authenticator/remove",
		confirm(
			"Remove your authenticator app?",
			"Unless you have a passkey, your password alone will then open your account.",
			"Remove",
		),
		func(c *page.Context) error {
			return finishRemoving(c, c.Accounts.RemoveAuthenticator(c, c.Actor, proof(c)))
		})
	profile.Form("/passkeys/{id}/remove", confirm("Remove this passkey?", "It will no longer sign you in.", "Remove"),
		func(c *page.Context) error {
			return finishRemoving(c, c.Accounts.RemovePasskey(c, c.Actor, c.ID(), proof(c)))
		})
	profile.Form(
		"/identities/{id}/remove",
		confirm("Disconnect this sign-in?", "It will no longer sign you in.", "Disconnect"),
		func(c *page.Context) error {
			return finishRemoving(c, c.Accounts.Disconnect(c, c.Actor, c.ID(), proof(c)))
		},
	)
}

func confirm(title, consequence, button string) page.Handler {
	return page.Show(
		proofPage(ui.Confirmation{Title: title, Consequence: consequence, Button: button, Back: securityPath}),
	)
}

func finishRemoving(c *page.Context, err error) error {
	return c.Finish(err, securityPath, "It was removed.")
}

func finishAdding(c *page.Context, codes account.RecoveryCodes, err error) error {
	if err != nil || len(codes.Codes) == 0 {
		return c.Finish(err, securityPath, "It is set up.")
	}
	return c.Render(recoveryPage(codes.Codes))
}

func showAuthenticator(c *page.Context) error {
	setup, err := c.Accounts.BeginAuthenticator(c.Actor, c.Field("state"))
	if err != nil {
		return err
	}
	return c.Render(authenticatorPage(setup))
}

func addAuthenticator(c *page.Context) error {
	codes, err := c.Accounts.AddAuthenticator(c, c.Actor, account.AuthenticatorProof{
		State: c.Field("state"),
		Code:  c.Field("code"),
		Proof: proof(c),
	})
	return finishAdding(c, codes, err)
}

func showPasskey(c *page.Context) error {
	ceremony, err := c.Accounts.BeginPasskey(c, c.Actor)
	if err != nil {
		return err
	}
	return c.Render(passkeyPage(ceremony, c.Client().Label))
}

func addPasskey(c *page.Context) error {
	codes, err := c.Accounts.AddPasskey(c, c.Actor, account.NewPasskey{
		PasskeyReply: auth.Passkey(c),
		Name:         c.Field("name"),
		Proof:        proof(c),
	})
	return finishAdding(c, codes, err)
}

func showConnect(c *page.Context) error {
	providers := c.Accounts.Providers()
	at := slices.IndexFunc(providers, func(p *oidc.Provider) bool { return p.Key == c.R.PathValue("provider") })
	if at < 0 {
		return page.ErrNoPage
	}
	return c.Render(connectPage(providers[at].Name))
}

// connect ends in a link, as the Content-Security-Policy lets no form lead to another site.
func connect(c *page.Context) error {
	departure, err := c.Accounts.StartProviderConnection(c, c.Actor, c.R.PathValue("provider"), proof(c))
	if err != nil {
		return err
	}
	auth.RememberProviderVisit(c, departure)
	c.W.Header().Set("Refresh", "0; url="+departure.URL)
	return c.Render(goToProviderPage(departure.URL))
}
