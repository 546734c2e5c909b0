package page

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"math"
	"net/http"
	"net/url"
	"strconv"
	"strings"

	"github.com/a-h/templ"
	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/infra/fault"
	"muster/internal/infra/input"
	"muster/internal/infra/paging"
	"muster/internal/service"
	"muster/internal/web/ui"
)

// Context is one request for a page.
type Context struct {
	context.Context
	*service.Set
	W     http.ResponseWriter
	R     *http.Request
	Actor access.Actor
	// Standing is set on an organization's private pages.
	Standing access.Standing
	// Problem is why the form that was just sent was refused.
	Problem *fault.Error

	// After is where to go after a second step, if not to Next.
	After string

	router     *Router
	redirected bool
}

// Slug is the organization in the address.
func (c *Context) Slug() string { return c.R.PathValue("slug") }

// ID is the record in the address.
func (c *Context) ID() uuid.UUID { return input.ID(c.R.PathValue("id")) }

// Token is the emailed link's token in the address.
func (c *Context) Token() string { return c.R.PathValue("token") }

// OrgPath is the address of a page of the organization in the address.
func (c *Context) OrgPath(rest string) string { return "/" + url.PathEscape(c.Slug()) + rest }

// Field is one field of the form that was sent.
func (c *Context) Field(name string) string { return c.R.PostForm.Get(name) }

// Checked reports whether a checkbox was ticked.
func (c *Context) Checked(name string) bool { return c.Field(name) != "" }

// IDs are the records ticked in a group of checkboxes.
func (c *Context) IDs(name string) []uuid.UUID { return input.IDs(c.R.PostForm[name]) }

// Query is one parameter of the address.
func (c *Context) Query(name string) string { return c.R.URL.Query().Get(name) }

// List is the search and place of a list page.
func (c *Context) List() paging.Query { return paging.Query{After: c.Query("after"), Q: c.Query("q")} }

// Next is the page that the visitor was on their way to, if it is on this site.
func (c *Context) Next() string { return Local(c.Query("next")) }

// Local returns next if it is an address on this site, and else nothing.
func Local(next string) string {
	u, err := url.Parse(next)
	if err != nil || u.Host != "" || !strings.HasPrefix(next, "/") || strings.HasPrefix(u.Path, "//") ||
		strings.Contains(u.Path, `\`) || len(next) > 4000 || next != input.Printable(next) {
		return ""
	}
	return next
}

// WithNext adds the page to go on to afterwards to an address.
func WithNext(path, next string) string {
	if next == "" {
		return path
	}
	return path + "?next=" + url.QueryEscape(next)
}

func (c *Context) readForm(limit int64) error {
	c.R.Body = http.MaxBytesReader(c.W, c.R.Body, limit)
	err := c.R.ParseForm()
	if err == nil {
		if err = c.R.ParseMultipartForm(limit); errors.Is(err, http.ErrNotMultipart) {
			return nil
		}
	}
	if _, tooLarge := errors.AsType[*http.MaxBytesError](err); tooLarge {
		return fault.New(fault.TooLarge, "That is more than this form takes: the limit is %d MB. Go back and send less.", max(1, (limit-maxFormBytes)>>20))
	}
	if err != nil {
		return fault.New(fault.Malformed, "That form could not be read. Go back, reload the page and try again.")
	}
	return nil
}

// Render draws a page. After a refused form it has the refusal's status.
func (c *Context) Render(view templ.Component) error {
	if c.Problem == nil {
		return c.render(http.StatusOK, view)
	}
	return c.render(c.statusOf(c.Problem), view)
}

func (c *Context) statusOf(problem *fault.Error) int {
	if problem.RetryAfter > 0 {
		c.W.Header().Set("Retry-After", strconv.Itoa(int(math.Ceil(problem.RetryAfter.Seconds()))))
	}
	return problem.Code.Status()
}

func (c *Context) render(status int, view templ.Component) error {
	shell := &ui.Shell{
		Actor: c.Actor, Standing: c.Standing, URL: c.R.URL, BaseURL: c.BaseURL, Now: c.Clock.Now(),
		Flash: c.takeFlash(), Problem: c.Problem, Sent: c.R.PostForm, Demo: c.router.Demo,
	}
	if c.Actor.SignedIn() {
		shell.Menu = c.router.Menu(c)
		unread, err := c.Notify.Unread(c, c.Actor)
		if err != nil && status != http.StatusInternalServerError {
			return err
		}
		shell.Unread = unread
	}
	var page bytes.Buffer
	if err := view.Render(ui.WithShell(c.Context, shell), &page); err != nil {
		return err
	}
	c.W.Header().Set("Content-Type", "text/html; charset=utf-8")
	c.W.WriteHeader(status)
	_, _ = page.WriteTo(c.W) // it fails only if the client has gone
	return nil
}

// JSON answers a page's script.
func (c *Context) JSON(value any) error {
	c.W.Header().Set("Content-Type", "application/json")
	return json.NewEncoder(c.W).Encode(value)
}

// Redirect sends the browser on.
func (c *Context) Redirect(path string) error {
	c.redirected = true
	c.W.Header().Set("Location", path)
	c.W.WriteHeader(http.StatusSeeOther)
	return nil
}

// Finish ends an action: if err is nil it goes to path, which shows the message.
func (c *Context) Finish(err error, path, message string) error {
	if err != nil {
		return err
	}
	c.setFlash(message)
	return c.Redirect(path)
}

// RenderRefusal draws a page that explains err in its own words, with err's status.
func (c *Context) RenderRefusal(err error, view templ.Component) error {
	return c.render(c.statusOf(fault.From(err)), view)
}

// Show is the handler of a page that needs nothing looked up.
func Show(view templ.Component) Handler { return func(c *Context) error { return c.Render(view) } }
