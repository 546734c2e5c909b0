package main

import (
	"errors"

	"muster/internal/infra/oidc"
	"muster/internal/infra/sms"
)

// providerFlags turn on signing in with another site's account.
type providerFlags struct {
	GoogleClientID     string `group:"Sign-in" name:"google-client-id" placeholder:"ID" help:"Offer Google. Its redirect URI is BASE-URL/auth/google/callback."`
	GoogleClientSecret string `group:"Sign-in" placeholder:"SECRET"`
	OIDCIssuer         string `group:"Sign-in" name:"oidc-issuer" placeholder:"URL" help:"Offer an OpenID Connect provider. Its redirect URI is BASE-URL/auth/oidc/callback."`
	OIDCClientID       string `group:"Sign-in" name:"oidc-client-id" placeholder:"ID"`
	OIDCClientSecret   string `group:"Sign-in" name:"oidc-client-secret" placeholder:"SECRET"`
	OIDCName           string `group:"Sign-in" name:"oidc-name" default:"single sign-on" help:"Its name on the sign-in page."`
}

func (f providerFlags) providers() (providers []*oidc.Provider, err error) {
	if (f.GoogleClientID == "") != (f.GoogleClientSecret == "") {
		return nil, errors.New("give both --google-client-id and --google-client-secret")
	}
	if (f.OIDCIssuer == "") != (f.OIDCClientID == "") {
		return nil, errors.New("give both --oidc-issuer and --oidc-client-id")
	}
	if f.GoogleClientID != "" {
		providers = append(providers, &oidc.Provider{
			Key:          "google",
			Name:         "Google",
			Issuer:       oidc.GoogleIssuer,
			ClientID:     f.GoogleClientID,
			ClientSecret: f.GoogleClientSecret,
		})
	}
	if f.OIDCIssuer != "" {
		providers = append(providers, &oidc.Provider{
			Key:          "oidc",
			Name:         f.OIDCName,
			Issuer:       f.OIDCIssuer,
			ClientID:     f.OIDCClientID,
			ClientSecret: f.OIDCClientSecret,
		})
	}
	return providers, nil
}

// twilioFlags let people opt in to text messages.
type twilioFlags struct {
	TwilioAccountSID string `group:"Text messages" name:"twilio-account-sid" placeholder:"SID"`
	TwilioAuthToken  string `group:"Text messages" placeholder:"TOKEN"`
	TwilioFrom       string `group:"Text messages" placeholder:"SENDER" help:"A number like +12175550100, or a messaging service's SID."`
	TwilioURL        string `group:"Text messages" name:"twilio-url" placeholder:"URL" help:"Twilio's address, if not https://api.twilio.com."`
}

func (f twilioFlags) twilio() (*sms.Twilio, error) {
	if f == (twilioFlags{}) {
		return nil, nil
	}
	if f.TwilioAccountSID == "" || f.TwilioAuthToken == "" || f.TwilioFrom == "" {
		return nil, errors.New("give all of --twilio-account-sid, --twilio-auth-token and --twilio-from")
	}
	return &sms.Twilio{
		AccountSID: f.TwilioAccountSID,
		AuthToken:  f.TwilioAuthToken,
		From:       f.TwilioFrom,
		URL:        f.TwilioURL,
	}, nil
}
