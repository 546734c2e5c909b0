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

var orgMenu = []entry{
	{"Home", "home", "/", access.Belong},
	{"My family", "heart", "/parent-portal", access.Belong},
	{"Dashboard", "dashboard", "/admin-portal", access.ViewPeople},
	{"People", "people", "/admin-portal/people", access.ViewPeople},
	{"Join requests", "inbox", "/admin-portal/requests", access.ReviewRequests},
	{"Settings", "settings", "/admin-portal/settings", access.ManageSettings},
	{"Audit log", "list", "/admin-portal/audit", access.ViewAudit},
}

// menu shows only what the viewer may open. Limbo gets none: the top bar has its
// two pages.
func menu(c *page.Context) []ui.MenuGroup {
	if c.Actor.InLimbo() {
		return nil
	}
	var groups []ui.MenuGroup
	standing := menuStanding(c)
	if standing.Org.ID != uuid.Nil {
		group := ui.MenuGroup{Title: standing.Org.Name}
		for _, e := range orgMenu {
			if standing.Can(e.need) && (e.path != "/parent-portal" || isGuardian(c, standing)) {
				group.Links = append(group.Links, ui.Link{Label: e.label, Icon: e.icon, Href: standing.Org.Path(e.path)})
			}
		}
		groups = append(groups, group)
	}
	others := ui.MenuGroup{Title: "Switch to"}
	for _, m := range c.Actor.Memberships {
		if m.OrgID != standing.Org.ID {
			others.Links = append(others.Links, ui.Link{Label: m.Name, Icon: "building", Href: "/" + m.Slug + "/"})
		}
	}
	if len(others.Links) > 0 {
		groups = append(groups, others)
	}
	if c.Actor.PlatformAdmin {
		groups = append(groups, ui.MenuGroup{Title: "Platform", Links: []ui.Link{
			{Label: "Overview", Icon: "shield", Href: "/admin"},
			{Label: "New organizations", Icon: "inbox", Href: "/admin/requests"},
			{Label: "Programs", Icon: "flag", Href: "/admin/programs"},
			{Label: "Site settings", Icon: "settings", Href: "/admin/settings"},
			{Label: "Outbox", Icon: "mail", Href: "/admin/outbox"},
		}})
	}
	groups = append(groups, ui.MenuGroup{Title: "You", Links: []ui.Link{
		{Label: "Profile", Icon: "person", Href: "/profile"},
		{Label: "Join or create", Icon: "plus", Href: "/welcome"},
	}})
	markCurrent(groups, c.R.URL.Path)
	return groups
}

// menuStanding keeps the primary organization's menu on pages outside any.
func menuStanding(c *page.Context) access.Standing {
	if c.Standing.Org.ID != uuid.Nil || len(c.Actor.Memberships) == 0 {
		return c.Standing
	}
	standing, err := c.Orgs.Standing(c, c.Actor, c.Actor.Memberships[0].Slug, access.Belong)
	if err != nil {
		_ = c.Explain(c, c.R.Pattern, err) // logged; the page is still worth showing
	}
	return standing
}

// markCurrent marks the link that is the longest start of path.
func markCurrent(groups []ui.MenuGroup, path string) {
	best := new(ui.Link)
	for _, group := range groups {
		for i, link := range group.Links {
			if strings.HasPrefix(path+"/", strings.TrimSuffix(link.Href, "/")+"/") && len(link.Href) > len(best.Href) {
				best = &group.Links[i]
			}
		}
	}
	best.Current = true
}

func isGuardian(c *page.Context, standing access.Standing) bool {
	children, _ := c.Roster.OwnChildren(c, c.Actor, standing.Org.Slug) // on an error the link is left out
	return len(children) > 0
}
