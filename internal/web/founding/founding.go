// Package founding is the pages for creating an organization, or proposing one.
package founding

import (
	"cmp"
	"net/url"

	"muster/internal/feature/founding"
	"muster/internal/feature/joining"
	"muster/internal/infra/fault"
	"muster/internal/infra/input"
	"muster/internal/web/auth"
	"muster/internal/web/page"
	"muster/internal/web/ui"
)

// founderName is the field for the founder's own name, because the field "name" holds the organization's.
const founderName = "your_name"

// Routes adds the area's pages.
func Routes(r *page.Router) {
	const startTitle = "Create your organization"
	r.Public().Form("/start", auth.WithAgeCheck(startTitle, showCreate), auth.WithAgeCheck(startTitle, create))
	welcome := r.SignedIn().Under("/welcome")
	welcome.Form("/create", showCreate, create)
	unitRoutes(welcome)
}

func readFounding(value func(string) string) founding.Draft {
	return founding.Draft{Details: ui.ReadDetails(value), Kind: value("kind"), Slug: value("slug")}
}

// showCreate is one form for both the organization and, for a visitor, the account.
func showCreate(c *page.Context) error {
	if c.Actor.MustVerify {
		return c.Actor.RequireVerified()
	}
	kinds, err := c.Orgs.Kinds(c)
	if err != nil {
		return err
	}
	policy, err := c.Founding.PolicyFor(c, c.Actor)
	if err != nil {
		return err
	}
	if policy == founding.Closed {
		c.Problem = nil
		return c.RenderRefusal(founding.ErrClosed, closedPage())
	}
	draft := readFounding(func(name string) string { return input.Printable(c.Query(name)) })
	draft.ContactEmail = cmp.Or(draft.ContactEmail, c.Actor.Email)
	return c.Render(createPage(draft, kinds, policy))
}

func create(c *page.Context) error {
	founding := readFounding(c.Field)
	if !c.Actor.SignedIn() {
		registration := auth.Registration(c, founderName)
		registration.Resume = draftURL(c)
		_, err := registration.Check(c)
		err = fault.Join(c.Founding.CheckDraft(c, c.Actor, founding), fault.Rename(err, "name", founderName))
		if err != nil {
			return err
		}
		if err := auth.RegisterAndSignIn(c, registration); err != nil {
			return err
		}
		if c.Actor.MustVerify {
			return c.Redirect(page.WithNext("/verify-email", registration.Resume))
		}
	}
	founded, err := c.Founding.Create(c, c.Actor, founding)
	if founded.Status == joining.Pending {
		return c.Finish(err, proposalPath(founded.Receipt), "")
	}
	return c.Finish(err,
		"/"+founded.Slug+"/admin-portal", "Your organization is ready. Share its join code to bring people in.")
}

// draftURL is the address of the form with what was typed filled in, to return to after verifying an email address.
func draftURL(c *page.Context) string {
	draft := url.Values{}
	readFounding(func(name string) string {
		draft.Set(name, c.Field(name))
		return ""
	})
	return "/welcome/create?" + draft.Encode()
}
