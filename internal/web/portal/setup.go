package portal

import (
	"muster/internal/core/access"
	"muster/internal/feature/website"
	"muster/internal/web/page"
	"muster/internal/web/ui"
)

const addressPath = settingsPath + "/address"

func setupRoutes(r *page.Router) {
	admins := r.Org(access.ManageSettings)
	admins.Post(root+"/samples/remove", func(c *page.Context) error {
		return c.Finish(c.Websites.RemoveSamples(c, c.Actor, c.Slug()), c.OrgPath(root), "The samples are gone.")
	}, nil)
	admins.Post(root+"/checklist/hide", func(c *page.Context) error {
		return c.Finish(c.Websites.HideChecklist(c, c.Actor, c.Slug()), c.OrgPath(root), "")
	}, nil)
	admins.Form(addressPath, page.Show(addressPage()), func(c *page.Context) error {
		o, err := c.Orgs.ChangeSlug(c, c.Actor, c.Slug(), c.Field("slug"))
		return c.Finish(err, "/"+o.Slug+addressPath, "Saved. Links to the old address still work.")
	})
}

// checklist is empty once every step is done, or it has been hidden.
func checklist(st access.Standing, s website.Setup) (steps []ui.Task, done int) {
	add := func(need access.Permission, label, hint, path string, ticked bool) {
		if st.Can(need) {
			steps, done = append(steps, ui.Task{Label: label, Hint: hint, Href: st.Org.Path(path), Done: ticked}), done+ui.Either(ticked, 1, 0)
		}
	}
	add(access.ManageSettings, "Add your logo and colours", "They show on your site and in your emails.", brandingPath, s.Branded)
	add(access.ManageTrips, "Plan your first trip", "With its places, cost and documents.", root+"/trips/new", s.HasTrip)
	add(access.ReviewRequests, "Invite your staff", "Give each the role that they need.", requestsPath+"/invite", s.InvitedStaff)
	add(access.ManageSettings, "Share your join code", "This ticks when someone asks to join.", posterPath, s.SharedCode)
	if s.Hidden || done == len(steps) {
		return nil, 0
	}
	return steps, done
}
