package web

import (
	"strings"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/web/page"
	"muster/internal/web/ui"
)

// entry is a link in an organization's menu, for those who hold need.
type entry struct {
	label, icon, path string
	need              access.Permission
}

// maxOtherOrgs keeps the menu short; the rest are under "My organizations".
const maxOtherOrgs = 5

// menu shows only what the viewer may open. An account in limbo gets no menu, because the top bar links its two pages.
func menu(c *page.Context) (groups []ui.MenuGroup) {
	if c.Actor.InLimbo() {
		return nil
	}
	add := func(title string, links ...ui.Link) {
		if len(links) > 0 {
			groups = append(groups, ui.MenuGroup{Title: title, Links: links})
		}
	}
	standing := menuStanding(c)
	you := []ui.Link{
		{Label: "Profile", Icon: "person", Href: "/profile"},
		{Label: "My organizations", Icon: "building", Href: "/profile/organizations"},
	}
	switch {
	case c.Actor.Student:
		add(standing.Org.Name, allowed(standing, append([]entry{studentHome}, memberPages...))...)
		you = []ui.Link{{Label: "Notifications", Icon: "bell", Href: "/notifications"}}
	case standing.Org.ID != uuid.Nil:
		var own []ui.Link
		if standing.PersonID != uuid.Nil {
			own = allowed(standing, ownPages)
		}
		// If the settings cannot be read, the page is still worth showing.
		if set, err := c.Money.Settings(c, standing.Actor, standing.Org.Slug); err == nil && set.Sales {
			own = append(own, ui.Link{Label: "Sales", Icon: "chart", Href: standing.Org.Path("/sales")})
		}
		add(standing.Org.Name, append(own, allowed(standing, memberPages)...)...)
		add("Lead", allowed(standing, leaderPages)...)
		add("Manage", allowed(standing, managerPages)...)
		if c.Actor.PlatformAdmin {
			you = append(you, ui.Link{Label: "Platform console", Icon: "shield", Href: "/admin"})
		}
	case c.Actor.PlatformAdmin:
		add("Platform", append([]ui.Link{}, consolePages...)...)
	}
	var others []ui.Link
	for _, m := range c.Actor.Memberships {
		if m.OrgID != standing.Org.ID && len(others) < maxOtherOrgs {
			others = append(others, ui.Link{Label: m.Name, Icon: "swap", Href: "/" + m.Slug + "/"})
		}
	}
	add("Switch to", others...)
	add("You", you...)
	markCurrent(groups, c.R.URL.Path)
	return groups
}

func allowed(standing access.Standing, entries []entry) (links []ui.Link) {
	for _, e := range entries {
		if standing.Can(e.need) {
			links = append(links, ui.Link{Label: e.label, Icon: e.icon, Href: standing.Org.Path(e.path)})
		}
	}
	return links
}

// menuStanding keeps the primary organization's menu on pages outside any.
func menuStanding(c *page.Context) access.Standing {
	if c.Standing.Org.ID != uuid.Nil || len(c.Actor.Memberships) == 0 || (c.InConsole() && c.Actor.PlatformAdmin) {
		return c.Standing
	}
	standing, err := c.Orgs.Standing(c, c.Actor.WithoutPlatform(), c.Actor.Memberships[0].Slug, access.Belong)
	if err != nil {
		_ = c.Explain(c, c.R.Pattern, err) // logged if it is our fault; the page is still worth showing
	}
	return standing
}

// menuPathAliases maps pages that have no link of their own to the link that leads to them.
var menuPathAliases = strings.NewReplacer("/admin-portal/trips/", "/trips/", "/documents/", "/trips/",
	"/admin-portal/imports",
	"/admin-portal/people",
	"/admin-portal/duplicates",
	"/admin-portal/people",
	"/admin-portal/export",
	"/admin-portal/people")

// markCurrent marks the link that is the longest start of path. A home link matches only itself.
func markCurrent(groups []ui.MenuGroup, path string) {
	best := new(ui.Link)
	path = menuPathAliases.Replace(path)
	for _, group := range groups {
		for i, link := range group.Links {
			if (path == link.Href || strings.HasPrefix(path, link.Href+"/")) && len(link.Href) > len(best.Href) {
				best = &group.Links[i]
			}
		}
	}
	best.Current = true
}
