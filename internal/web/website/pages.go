package website

import (
	"io"
	"net/http"

	"muster/internal/core/brand"
	"muster/internal/feature/console"
	"muster/internal/feature/library"
	"muster/internal/feature/mailing"
	"muster/internal/web/page"
	"muster/internal/web/ui"
)

func pageRoutes(r *page.Router) {
	public := r.Public()
	public.Get("/about",
		page.View(func(c *page.Context) (console.Page, error) { return c.Console.Page(c, "about") }, textPage))
	public.Form("/partnership", showPartnership, sendPartnershipForm)
	public.Get("/resources",
		page.View(func(c *page.Context) ([]library.Item, error) { return c.Library.SiteResources(c) }, resourcesPage))
	public.Form("/unsubscribe/{token}",
		page.View(
			func(c *page.Context) (mailing.Subscription, error) { return c.Mailings.Subscription(c, c.Token()) },
			subscriptionPage,
		),
		subscribe)
	public.Get("/{slug}/logo.png", func(c *page.Context) error { return c.Picture(c.Brands.Logo(c, c.Slug())) })
	r.SignedIn().Get(ui.OrgSuggestions, suggestOrgs)
	r.Raw("GET "+ui.BrandStylesheet, func(w http.ResponseWriter, req *http.Request) {
		w.Header().Set("Content-Type", "text/css; charset=utf-8")
		w.Header().Set("Cache-Control", "public, max-age=86400")
		_, _ = io.WriteString(
			w,
			brand.Stylesheet(req.FormValue("accent"), req.FormValue("bar")),
		) // it fails only if the client has gone
	})
}

func showPartnership(c *page.Context) error {
	text, err := c.Console.Page(c, "partnership")
	if err != nil {
		return err
	}
	return c.Render(partnershipPage(text, c.SpamStamp()))
}

func sendPartnershipForm(c *page.Context) error {
	interest := console.PartnershipForm{
		Name:         c.Field("name"),
		Email:        c.Field("email"),
		Organization: c.Field("organization"),
		Message:      c.Field("message"),
	}
	err := c.Console.SendPartnershipForm(c, c.Actor, interest, c.SpamProof())
	return c.Finish(err, "/partnership", "Thank you. We have your message, and will write back.")
}

// subscribe unsubscribes an address, or subscribes it again. It draws the page itself, because one-click unsubscribing
// forbids a redirect.
func subscribe(c *page.Context) error {
	state, err := c.Mailings.Subscribe(c, c.Token(), c.Checked("again"))
	if err != nil {
		return err
	}
	return c.Render(subscriptionPage(state))
}

func suggestOrgs(c *page.Context) error {
	found, err := c.Orgs.Suggest(c, c.Actor, c.Query("q"))
	if err != nil {
		return err
	}
	options := make([]page.Suggestion, len(found))
	for i, o := range found {
		options[i] = page.Suggestion{ID: o.Slug, Name: o.Name, Hint: ui.Dots(ui.Capital(o.Kind), o.Town())}
	}
	return c.Suggest(options)
}
