// Package website is the landing page, and each organization's home.
package website

import (
	"net/http"
	"strings"

	"muster/internal/web/member"
	"muster/internal/web/page"
	"muster/internal/web/static"
)

// Routes adds the area's pages.
func Routes(r *page.Router) {
	r.Public().Get("/", landing)
	r.Public().Get("/{slug}", toHome)
	r.Public().Get("/{slug}/", orgHome)
	pageRoutes(r)
	publicRoutes(r)
	r.Raw("GET /favicon.ico", func(w http.ResponseWriter, req *http.Request) {
		http.Redirect(w, req, static.URL("icon.svg"), http.StatusFound)
	})
}

func landing(c *page.Context) error {
	if c.Actor.SignedIn() {
		return c.Redirect(c.Home())
	}
	return c.Render(landingPage())
}

// toHome redirects to an organization's home from an address that lacks the final slash or has capital letters.
func toHome(c *page.Context) error {
	card, err := c.Orgs.Public(c, strings.ToLower(c.Slug()))
	return c.Finish(err, "/"+card.Slug+"/", "")
}

func orgHome(c *page.Context) error {
	if c.Slug() != strings.ToLower(c.Slug()) {
		return toHome(c)
	}
	if _, belongs := c.Actor.Membership(c.Slug()); belongs {
		if c.Actor.Student {
			return c.Redirect(c.HomeIn(c.Slug()))
		}
		return member.Home(c)
	}
	return showSite(c)
}
