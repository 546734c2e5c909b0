package website

import (
	"muster/internal/core/access"
	"muster/internal/feature/question"
	"muster/internal/feature/website"
	"muster/internal/web/page"
)

const editorPath = "/admin-portal/site"

func publicRoutes(r *page.Router) {
	// Members land on their own home at /{slug}/, and find the public site here.
	r.Public().Form("/{slug}/site", showSite, ask)
	r.Org(access.ManageContent).Form(editorPath, showEditor, func(c *page.Context) error {
		about := website.About{Description: c.Field("description"), Website: c.Field("website")}
		return c.Finish(c.Websites.SetAbout(c, c.Actor, c.Slug(), about), c.OrgPath(editorPath), "Saved.")
	})
}

func showSite(c *page.Context) error {
	s, err := c.Websites.Get(c, c.Slug())
	if err != nil {
		return err
	}
	_, outside := c.Orgs.Standing(c, c.Actor.WithoutPlatform(), c.Slug(), access.ViewReports)
	_, belongs := c.Actor.Membership(s.Slug)
	return c.Render(sitePage(s, visitor{belongs: belongs, above: outside == nil && !belongs, stamp: c.SpamStamp()}))
}

type visitor struct {
	belongs, above bool
	stamp          string
}

func ask(c *page.Context) error {
	letter := question.VisitorQuestion{
		Name:  c.Field("name"),
		Email: c.Field("email"),
		Text:  c.Field("text"),
		Proof: c.SpamProof(),
	}
	err := c.Questions.AskAsVisitor(c, c.Actor, c.Slug(), letter)
	return c.Finish(err, c.OrgPath("/site"), "Thank you. The answer will come by email.")
}

func showEditor(c *page.Context) error {
	s, err := c.Websites.Get(c, c.Slug())
	if err != nil {
		return err
	}
	return c.Render(editorPage(s))
}
