package website

import (
	"muster/internal/core/access"
	"muster/internal/core/module"
	"muster/internal/feature/trip"
	"muster/internal/infra/msg"
)

// Checklist lists the steps of setting up that a leader can take, and counts those that are done. It is empty once
// every step is done, or it has been hidden.
func (s Setup) Checklist(st access.Standing) (steps []module.Task, done int) {
	add := func(need access.Permission, path string, isDone bool, label, hint msg.Message) {
		if !st.Can(need) {
			return
		}
		path = st.Org.Path("/admin-portal" + path)
		steps = append(steps, module.Task{Label: label, Hints: []msg.Message{hint}, Path: path, Done: isDone})
		if isDone {
			done++
		}
	}
	add(access.ManageSettings, "/settings/branding", s.Branded,
		msg.New("Add your logo and colors"), msg.New("They show on your site and in your emails."))
	add(trip.ManageTrips, "/trips/new", s.HasTrip,
		msg.New("Plan your first trip"), msg.New("With its places, cost and documents."))
	add(access.ReviewRequests, "/requests/invite", s.InvitedStaff,
		msg.New("Invite your staff"), msg.New("Give each the role that they need."))
	add(access.ManageSettings, "/poster", s.SharedCode,
		msg.New("Share your join code"), msg.New("This is checked off when someone asks to join."))
	if s.Hidden || done == len(steps) {
		return nil, 0
	}
	return steps, done
}
