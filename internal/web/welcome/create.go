package welcome

import (
	"cmp"
	"net/url"

	"muster/internal/feature/onboarding"
	"muster/internal/infra/fault"
	"muster/internal/infra/input"
	"muster/internal/web/auth"
	"muster/internal/web/page"
	"muster/internal/web/ui"
)

// founderName is the account's name on a form where "name" is the organization's.
const founderName = "your_name"

func readFounding(value func(string) string) onboarding.Founding {
	return onboarding.Founding{Details: ui.ReadDetails(value), Kind: value("kind"), Slug: value("slug")}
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
	policy, err := c.Onboarding.PolicyFor(c, c.Actor)
	if err != nil {
		return err
	}
	if policy == onboarding.Closed {
		c.Problem = nil
		return c.RenderRefusal(onboarding.ErrClosed, closedPage())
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
		if err := fault.Join(c.Onboarding.CheckFounding(c, c.Actor, founding), fault.Rename(err, "name", founderName)); err != nil {
			return err
		}
		if err := auth.Enrol(c, registration); err != nil {
			return err
		}
		if c.Actor.MustVerify {
			return c.Redirect(page.WithNext("/verify-email", registration.Resume))
		}
	}
	founded, err := c.Onboarding.Create(c, c.Actor, founding)
	if founded.Status == onboarding.Pending {
		return c.Finish(err, proposalPath(founded.Receipt), "")
	}
	return c.Finish(err, "/"+founded.Slug+"/admin-portal", "Your organization is ready. Share its join code to bring people in.")
}

// draftURL brings back what was typed, after the detour of verifying an address.
func draftURL(c *page.Context) string {
	draft := url.Values{}
	readFounding(func(name string) string {
		draft.Set(name, c.Field(name))
		return ""
	})
	return "/welcome/create?" + draft.Encode()
}
