// Package oidc asks an OpenID Connect provider who someone is.
package oidc

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"strings"
	"sync/atomic"
	"time"

	gooidc "github.com/coreos/go-oidc/v3/oidc"
	"golang.org/x/oauth2"
)

// GoogleIssuer is the one spelling of Google's issuer that is stored.
const GoogleIssuer = "https://accounts.google.com"

// Provider is one configured provider. It is first contacted when someone uses
// it, so that its being down never stops Muster from starting.
type Provider struct {
	// Key is its name in addresses, and Name its name on screen.
	Key, Name                      string
	Issuer, ClientID, ClientSecret string

	discovered atomic.Pointer[gooidc.Provider]
}

// Attempt is the random values that bind one sign-in to one browser.
type Attempt struct{ State, Nonce, Verifier string }

// NewAttempt starts a sign-in.
func NewAttempt() Attempt {
	return Attempt{
		State:    oauth2.GenerateVerifier(),
		Nonce:    oauth2.GenerateVerifier(),
		Verifier: oauth2.GenerateVerifier(),
	}
}

// Identity is who the provider says that someone is: Issuer plus Subject.
type Identity struct {
	Issuer, Subject string
	Name, Email     string
	// OwnsEmail is set only if the provider vouches for the address today.
	OwnsEmail bool
}

var client = &http.Client{Timeout: 15 * time.Second}

func (p *Provider) config(ctx context.Context, callback string) (*oauth2.Config, error) {
	if p.discovered.Load() == nil {
		found, err := gooidc.NewProvider(gooidc.ClientContext(ctx, client), p.Issuer)
		if err != nil {
			return nil, fmt.Errorf("discover %s: %w", p.Issuer, err)
		}
		p.discovered.Store(found)
	}
	return &oauth2.Config{
		ClientID: p.ClientID, ClientSecret: p.ClientSecret, RedirectURL: callback,
		Endpoint: p.discovered.Load().Endpoint(), Scopes: []string{gooidc.ScopeOpenID, "email", "profile"},
	}, nil
}

// URL is where to send the browser.
func (p *Provider) URL(ctx context.Context, callback string, a Attempt) (string, error) {
	config, err := p.config(ctx, callback)
	if err != nil {
		return "", err
	}
	return config.AuthCodeURL(a.State, gooidc.Nonce(a.Nonce), oauth2.S256ChallengeOption(a.Verifier)), nil
}

// Identify trades the code that the browser brought back for a checked identity.
func (p *Provider) Identify(ctx context.Context, callback string, a Attempt, code string) (Identity, error) {
	config, err := p.config(ctx, callback)
	if err != nil {
		return Identity{}, err
	}
	ctx = gooidc.ClientContext(ctx, client)
	tokens, err := config.Exchange(ctx, code, oauth2.VerifierOption(a.Verifier))
	if err != nil {
		return Identity{}, err
	}
	raw, _ := tokens.Extra("id_token").(string) // an empty one fails to verify
	token, err := p.discovered.Load().Verifier(&gooidc.Config{ClientID: p.ClientID}).Verify(ctx, raw)
	if err != nil {
		return Identity{}, err
	}
	// The library checks signature, issuer, audience and expiry, but not this.
	if token.Nonce != a.Nonce || token.Subject == "" {
		return Identity{}, errors.New("the ID token is not for this attempt")
	}
	var c claims
	err = token.Claims(&c)
	return Identity{
		Issuer:    p.Issuer,
		Subject:   token.Subject,
		Name:      c.Name,
		Email:     c.Email,
		OwnsEmail: c.ownsEmail(p.Issuer),
	}, err
}

type claims struct {
	Name  string `json:"name"`
	Email string `json:"email"`
	// Some providers send this as a string.
	Verified any    `json:"email_verified"`
	Domain   string `json:"hd"`
}

// ownsEmail allows for Google, which keeps calling an outside address verified
// long after its owner may have lost it.
func (c claims) ownsEmail(issuer string) bool {
	hosted := issuer != GoogleIssuer || c.Domain != "" || strings.HasSuffix(strings.ToLower(c.Email), "@gmail.com")
	return hosted && fmt.Sprint(c.Verified) == "true"
}
