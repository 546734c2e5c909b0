package page

import (
	"net/http"
	"net/url"
	"strings"
	"time"

	"muster/internal/core/account"
	"muster/internal/infra/fault"
)

const (
	sessionCookie = "muster_session"
	flashCookie   = "muster_flash"
)

// cookieName adds the __Host- prefix, so that a neighboring subdomain cannot set the cookie. Browsers accept the prefix
// only over HTTPS.
func (c *Context) cookieName(name string) string {
	if c.BaseURL.Scheme == "https" {
		return "__Host-" + name
	}
	return name
}

// SetCookie stores a value that scripts cannot read. A negative life deletes it.
func (c *Context) SetCookie(name, value string, life time.Duration) {
	http.SetCookie(c.W, &http.Cookie{
		Name: c.cookieName(name), Value: url.QueryEscape(value), Path: "/", MaxAge: int(life.Seconds()),
		HttpOnly: true, Secure: c.BaseURL.Scheme == "https", SameSite: http.SameSiteLaxMode,
	})
}

// Cookie reads what SetCookie stored.
func (c *Context) Cookie(name string) string {
	cookie, err := c.R.Cookie(c.cookieName(name))
	if err != nil {
		return ""
	}
	value, _ := url.QueryUnescape(cookie.Value) // a garbled cookie counts as none
	return value
}

// TakeCookie reads a cookie and deletes it.
func (c *Context) TakeCookie(name string) string {
	value := c.Cookie(name)
	if value != "" {
		c.SetCookie(name, "", -time.Second)
	}
	return value
}

func (c *Context) setFlash(message string) {
	if message != "" {
		c.SetCookie(flashCookie, message, time.Minute)
	}
}

func (c *Context) takeFlash() string { return c.TakeCookie(flashCookie) }

func (c *Context) authenticate() (err error) {
	token := c.Cookie(sessionCookie)
	if token == "" {
		return nil
	}
	c.Actor, err = c.Accounts.Authenticate(c, c.Actor, token, true)
	if err != nil && !fault.Is(err, fault.Internal) {
		c.TakeCookie(sessionCookie)
	}
	if fault.Is(err, fault.Unauthenticated) {
		return nil
	}
	return err
}

// Client describes this browser for the list of sessions.
func (c *Context) Client() account.Client {
	first := func(fallback string, markersAndNames ...string) string {
		for i := 0; i < len(markersAndNames); i += 2 {
			if strings.Contains(c.R.UserAgent(), markersAndNames[i]) {
				return markersAndNames[i+1]
			}
		}
		return fallback
	}
	browser := first("A browser", "Edg", "Edge", "Firefox", "Firefox", "FxiOS", "Firefox", "Chrome", "Chrome", "CriOS",
		"Chrome", "Safari", "Safari")
	device := first("", "iPhone", " on iPhone", "iPad", " on iPad", "Android", " on Android", "Windows", " on Windows",
		"Mac OS", " on Mac", "CrOS", " on Chromebook", "Linux", " on Linux")
	return account.Client{Kind: account.Browser, Label: browser + device}
}

// ErrSecondStep redirects the browser to the page that asks for the two-step code.
var ErrSecondStep = fault.New(fault.NeedsCode, "Enter the code for two-step sign-in.")

// ChallengeCookie holds the token that shows that the first step of a two-step sign-in has passed.
const ChallengeCookie = "muster_challenge"

// SignIn starts a session in this browser; the rest of the request runs as it.
func (c *Context) SignIn(email, password string) error {
	grant, err := c.Accounts.SignIn(c, c.Actor, account.Credentials{Email: email, Password: password}, c.Client())
	if err != nil {
		return err
	}
	return c.UseSession(grant)
}

// UseSession puts a new session in this browser, ending the one that it had.
func (c *Context) UseSession(grant account.NewSession) (err error) {
	if err := c.endSession(); err != nil {
		return err
	}
	if grant.NeedsCode {
		c.SetCookie(ChallengeCookie, grant.Token, grant.ExpiresAt.Sub(c.Clock.Now()))
		return ErrSecondStep
	}
	c.SetCookie(sessionCookie, grant.Token, grant.ExpiresAt.Sub(c.Clock.Now()))
	c.Actor, err = c.Accounts.Authenticate(c, c.Visitor(c.R), grant.Token, true)
	return err
}

// SignOut ends this browser's session.
func (c *Context) SignOut() error {
	c.TakeCookie(sessionCookie)
	return c.endSession()
}

func (c *Context) endSession() error {
	if !c.Actor.SignedIn() {
		return nil
	}
	if err := c.Accounts.EndSession(c, c.Actor, c.Actor.SessionID); !fault.Is(err, fault.NotFound) {
		return err
	}
	return nil
}
