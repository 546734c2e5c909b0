package console

import (
	"context"
	"slices"

	"muster/internal/core/access"
	"muster/internal/core/account"
	"muster/internal/core/org"
	"muster/internal/infra/db"
	"muster/internal/infra/fault"
	"muster/internal/infra/input"
	"muster/internal/infra/msg"
)

// Page is one of the site's own public pages, at /{key}.
type Page struct {
	Key   string `json:"key"`
	Title string `json:"title"`
	Body  string `json:"body" doc:"Markdown."`
}

// Pages lists the site's pages, with the text that they have until the platform admin edits them.
var Pages = []Page{
	{
		Key:   "about",
		Title: "About this site",
		Body: "This site runs Muster, which keeps the membership of churches, " +
			"scout troops and the networks above them.\n\n" +
			"Each organization's records are kept apart from every other's. " +
			"Its own leaders decide who gets in, and what a network above it may see.",
	},
	{
		Key:   "privacy",
		Title: "Privacy notice",
		Body: "This site keeps membership records on behalf of the organizations that use it. " +
			"Each has its own notice too.\n\n" +
			"## What we keep\n\nYour account has your name, email address, password, " +
			"the devices that you sign in on, and what you add to your profile. " +
			"An organization sees your profile once you ask to join it. " +
			"We keep a birth date from registration only until you are 18. " +
			"Cookies keep you signed in and remember your answer about your age; none tracks you.\n\n" +
			"## Children\n\nA child under 13 cannot register. " +
			"We ask only for a parent's email address, write to it once, and delete it within 14 days. " +
			"A guardian can later consent to a sign-in, and can review, download or delete their child's data, " +
			"or withdraw consent, under **My family**.\n\n" +
			"## Who else gets it\n\nOnly the services that host this site, " +
			"deliver its messages and take its payments. Nothing is sold or used for advertising.\n\n" +
			"## Your choices\n\nUnder **Profile**, you can download your data or delete your account.",
	},
	{
		Key:   "partnership",
		Title: "Explore partnership",
		Body: "Do you lead a convention, a diocese or a council? " +
			"A network on Muster gets one tree of its organizations, " +
			"reports that roll up, and branding and resources that flow down.\n\nTell us about yours, " +
			"and we will write back.",
	},
}

func loadPage(ctx context.Context, tx *db.Tx, key string) (p Page, err error) {
	at := slices.IndexFunc(Pages, func(p Page) bool { return p.Key == key })
	if at < 0 {
		return p, fault.New(fault.NotFound, "There is no such page.")
	}
	p = Pages[at]
	p.Body, err = org.Setting(ctx, tx, "page/"+key, p.Body)
	return p, err
}

// Page shows anyone one of the site's pages.
func (s *Service) Page(ctx context.Context, key string) (Page, error) {
	return db.ReadResult(ctx, s.db, db.Scope{}, func(tx *db.Tx) (Page, error) { return loadPage(ctx, tx, key) })
}

// SavePage replaces a page's text.
func (s *Service) SavePage(ctx context.Context, a access.Actor, key, body string) error {
	return access.WritePlatform(ctx, s.db, a, func(tx *db.Tx) error {
		p, err := loadPage(ctx, tx, key)
		if err != nil {
			return err
		}
		var check input.Check
		p.Body = check.Text("body", "the text", body, input.MaxArticle)
		if err := check.Err(); err != nil {
			return err
		}
		if err := org.SetSetting(ctx, tx, "page/"+key, p.Body); err != nil {
			return err
		}
		return account.Record(ctx, tx, a.AccountID, "platform.page_saved",
			msg.New("Edited the page “{page}”", msg.Text("page", p.Title)))
	})
}

// Site is the settings that every visitor sees the effect of.
type Site struct {
	ContactEmail string `json:"contact_email" doc:"How to reach the people who run the site."`
	Announcement string `json:"announcement" doc:"Shown at the top of every page; up to 300 characters."`
}

const (
	siteSetting     = "site"
	maxAnnouncement = 300
)

// Site shows anyone the site's settings.
func (s *Service) Site(ctx context.Context) (Site, error) {
	return db.ReadResult(ctx, s.db, db.Scope{}, func(tx *db.Tx) (Site, error) {
		stored, err := org.Setting(ctx, tx, siteSetting, "{}")
		if err != nil {
			return Site{}, err
		}
		return db.FromJSON[Site](stored)
	})
}

// SaveSite replaces the site's settings.
func (s *Service) SaveSite(ctx context.Context, a access.Actor, site Site) error {
	return access.WritePlatform(ctx, s.db, a, func(tx *db.Tx) error {
		var check input.Check
		clean := Site{
			ContactEmail: check.OptionalEmail("contact_email", site.ContactEmail),
			Announcement: check.OptionalLine("announcement", "the announcement", site.Announcement, maxAnnouncement),
		}
		if err := check.Err(); err != nil {
			return err
		}
		if err := org.SetSetting(ctx, tx, siteSetting, db.ToJSON(clean)); err != nil {
			return err
		}
		return account.Record(ctx, tx, a.AccountID, "platform.setting_changed", msg.New("Changed the site's settings"))
	})
}
