package dashboard

import (
	"muster/internal/core/access"
	"muster/internal/core/module"
	"muster/internal/feature/trip"
	"muster/internal/feature/website"
	"muster/internal/infra/msg"
	"muster/internal/web/page"
	"muster/internal/web/paths"
)

func setupRoutes(r *page.Router) {
	admins := r.Org(access.ManageSettings)
	admins.Post(paths.Dashboard+"/samples/remove", func(c *page.Context) error {
		return c.Finish(
			c.Websites.RemoveSamples(c, c.Actor, c.Slug()),
			c.OrgPath(paths.Dashboard),
			"The samples are gone.",
		)
	}, nil)
	admins.Post(paths.Dashboard+"/checklist/hide", func(c *page.Context) error {
		return c.Finish(c.Websites.HideChecklist(c, c.Actor, c.Slug()), c.OrgPath(paths.Dashboard), "")
	}, nil)
}

// checklist is empty once every step is done, or it has been hidden.
func checklist(st access.Standing, s website.Setup) (steps []module.Task, done int) {
	add := func(need access.Permission, label, hint msg.Message, path string, isDone bool) {
		if !st.Can(need) {
			return
		}
		steps = append(
			steps,
			module.Task{Label: label, Hints: []msg.Message{hint}, Path: st.Org.Path(path), Done: isDone},
		)
		if isDone {
			done++
		}
	}
	add(access.ManageSettings, msg.New("Add your logo and colors"),
		msg.New("They show on your site and in your emails."), paths.Branding, s.Branded)
	add(trip.ManageTrips, msg.New("Plan your first trip"),
		msg.New("With its places, cost and documents."), paths.Dashboard+"/trips/new", s.HasTrip)
	add(access.ReviewRequests, msg.New("Invite your staff"),
		msg.New("Give each the role that they need."), paths.Requests+"/invite", s.InvitedStaff)
	add(access.ManageSettings, msg.New("Share your join code"),
		msg.New("This is checked off when someone asks to join."), paths.Poster, s.SharedCode)
	if s.Hidden || done == len(steps) {
		return nil, 0
	}
	return steps, done
}
