package page

import (
	"cmp"
	"errors"
	"net/http"
	"net/url"
	"strings"

	"muster/internal/core/access"
	"muster/internal/infra/fault"
	"muster/internal/infra/msg"
	"muster/internal/infra/observe"
	"muster/internal/web/ui"
)

// ErrNoPage answers an address that leads nowhere.
var ErrNoPage = fault.New(fault.NotFound,
	"There is no page at that address. Check it, or start again from the home page.")

// correctable reports whether showing the form again could help.
func (c *Context) correctable(err error) bool {
	if errors.Is(err, ErrSecondStep) {
		return false
	}
	problem := fault.From(err)
	switch problem.Code {
	case fault.Internal, fault.Unverified, fault.NeedsFactor, fault.Gone:
		return false
	case fault.NotFound:
		return len(problem.Fields) > 0
	default:
		return true
	}
}

// Home is where an account lands.
func (c *Context) Home() string {
	switch {
	case len(c.Actor.Memberships) > 0:
		return c.HomeIn(c.Actor.Memberships[0].Slug)
	case c.Actor.PlatformAdmin:
		return "/admin"
	default:
		return "/welcome"
	}
}

// HomeIn is the dashboard for a leader, and the organization's home for others.
func (c *Context) HomeIn(slug string) string {
	if c.Actor.Student {
		return "/" + slug + "/student-portal"
	}
	if _, err := c.Orgs.Standing(c, c.Actor, slug, access.ViewPeople); err == nil {
		return "/" + slug + "/admin-portal"
	}
	return "/" + slug + "/"
}

// returnPath is the page to come back to. For a form that is the page that held it.
func (c *Context) returnPath() string {
	if c.R.Method != http.MethodPost {
		return c.R.URL.RequestURI()
	}
	if from, err := url.Parse(c.R.Referer()); err == nil && from.Host != "" {
		return from.RequestURI()
	}
	return ""
}

func (c *Context) fail(err error) {
	err = c.redirectOnError(err)
	if err == nil {
		return
	}
	problem := c.withAdvice(c.Explain(c, c.R.Pattern, err))
	c.Problem = nil
	status := c.statusOf(problem)
	if c.render(status, ui.Failure(problem)) != nil {
		http.Error(c.W, problem.Message, status)
	}
}

// withAdvice adds two things to an internal error: how to send the form again, and the request's ID in the log.
func (c *Context) withAdvice(problem *fault.Error) *fault.Error {
	if problem.Code != fault.Internal {
		return problem
	}
	advised := *problem
	if c.R.Method == http.MethodPost {
		advised.Words = msg.Sentences(advised.Words,
			msg.New("Reloading this page sends your form again, so you need not retype it."))
	}
	if id := c.W.Header().Get(observe.IDHeader); id != "" {
		advised.Words = msg.Sentences(advised.Words, msg.New("Reference: {id}.", msg.Text("id", id)))
	}
	advised.Message = advised.Words.String()
	return &advised
}

// redirectOnError answers an error with a redirect if another page, such as sign-in, can help. Otherwise it returns the
// error to show.
func (c *Context) redirectOnError(err error) error {
	needsSignIn := fault.Is(err, fault.Unauthenticated)
	outsider := errors.Is(err, access.ErrOutsider)
	if c.Slug() != "" && (needsSignIn || outsider) {
		there, lookErr := c.Orgs.Public(c, c.Slug())
		if lookErr != nil && !fault.Is(lookErr, fault.Unavailable) {
			return lookErr
		}
		if needsSignIn {
			return c.Redirect(WithNext(c.OrgPath("/login"), c.returnPath()))
		}
		return c.Finish(nil, c.Home(),
			"That page is for members of "+there.Name+", so we brought you to your own home page.")
	}
	switch {
	case errors.Is(err, ErrSecondStep):
		return c.Redirect(WithNext("/login/code", cmp.Or(c.AfterSignIn, c.Next())))
	case needsSignIn:
		return c.Redirect(WithNext("/login", c.returnPath()))
	case fault.Is(err, fault.Unverified):
		return c.Redirect(WithNext("/verify-email", c.returnPath()))
	case fault.Is(err, fault.Forbidden) && c.Actor.InLimbo() && c.R.Method == http.MethodGet:
		return c.Redirect("/welcome")
	}
	return err
}

// followMove redirects a request for an organization's former address to its present one. Otherwise it runs h.
func (c *Context) followMove(h Handler) error {
	if _, known := c.Actor.Membership(c.Slug()); known || c.Slug() == "" {
		return h(c)
	}
	slug, err := c.Orgs.MovedTo(c, c.Slug())
	if err != nil {
		return err
	}
	if slug == "" {
		return h(c)
	}
	moved := *c.R.URL
	moved.Path = "/" + slug + strings.TrimPrefix(moved.Path, "/"+c.Slug())
	moved.RawPath = ""
	// The redirect must not be cached, because the organization may take its old address back.
	c.W.Header().Set("Cache-Control", "no-store")
	http.Redirect(c.W, c.R, moved.RequestURI(), http.StatusPermanentRedirect)
	return nil
}
