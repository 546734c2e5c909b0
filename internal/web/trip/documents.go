package trip

import (
	"muster/internal/core/access"
	"muster/internal/feature/trip"
	"muster/internal/infra/input"
	"muster/internal/infra/scan"
	"muster/internal/web/page"
	"muster/internal/web/ui"
)

func documentRoutes(r *page.Router, planners page.Area) {
	planners.Form("/{id}/requirements", page.View(func(c *page.Context) (trip.Requirement, error) {
		t, err := get(c)
		return trip.Requirement{RequirementDraft: trip.RequirementDraft{TripID: t.ID, Kind: trip.Upload}}, err
	}, requirementPage), func(c *page.Context) error {
		return saveRequirement(c, trip.Requirement{RequirementDraft: trip.RequirementDraft{TripID: c.ID()}})
	})
	requirements := r.Org(trip.ManageTrips).Under(requirementsRoot + "/{id}")
	requirements.Form("/edit", page.View(requirement, requirementPage), func(c *page.Context) error {
		return saveRequirement(c, trip.Requirement{ID: c.ID()})
	})
	requirements.Form("/delete", page.View(requirement, deleteRequirementPage), deleteRequirement)

	documents := r.Org(access.Belong).Under("/documents/{id}/{part}")
	show := page.View(documentHistory, documentPage)
	documents.Get("", show)
	documents.Get("/file", download)
	documents.WithUploadLimit(scan.MaxBytes).Post("/file", upload, show)
	documents.Post("/signature", func(c *page.Context) error {
		return finishDocument(c,
			c.Trips.Sign(c, c.Actor, c.Slug(), c.ID(), c.Part(), trip.Signature{
				Name:    c.Field("name"),
				Version: c.Field("version"),
			}),
			"Signed. Thank you!")
	}, show)
	for _, state := range []trip.State{trip.Accepted, trip.Returned, trip.OnPaper} {
		r.Org(trip.ReviewDocuments).Post("/documents/{id}/{part}/"+string(state), review(state), show)
	}
}

func requirement(c *page.Context) (trip.Requirement, error) {
	return c.Trips.Requirement(c, c.Actor, c.Slug(), c.ID())
}

func saveRequirement(c *page.Context, was trip.Requirement) error {
	r, err := c.Trips.SaveRequirement(c, c.Actor, c.Slug(), was.ID, trip.RequirementDraft{
		TripID:       was.TripID,
		Name:         c.Field("name"),
		Kind:         trip.Kind(c.Field("kind")),
		Text:         c.Field("text"),
		DueOn:        c.Field("due_on"),
		ChildrenOnly: c.Checked("children_only"),
	})
	return c.Finish(err, c.OrgPath(gridPath(r.TripID)), "Saved. Families see it on their to-do lists.")
}

func deleteRequirement(c *page.Context) error {
	r, err := requirement(c)
	if err != nil {
		return err
	}
	err = c.Trips.DeleteRequirement(c, c.Actor, c.Slug(), c.ID())
	return c.Finish(err, c.OrgPath(gridPath(r.TripID)), "Deleted.")
}

func documentHistory(c *page.Context) (trip.DocumentHistory, error) {
	return c.Trips.DocumentHistory(c, c.Actor, c.Slug(), c.ID(), c.Part())
}

// finishDocument ends an action on a document. It takes a family back to the trip, and a leader back to the list of
// participants.
func finishDocument(c *page.Context, err error, message string) error {
	if err != nil {
		return err
	}
	f, err := documentHistory(c)
	return c.Finish(err, c.OrgPath(ui.Either(f.Own, f.Trip.Path(), gridPath(f.Trip.ID))), message)
}

func upload(c *page.Context) error {
	_, content, err := c.Upload("file")
	if err != nil {
		return err
	}
	err = c.Trips.Upload(c, c.Actor, c.Slug(), c.ID(), c.Part(), content)
	return finishDocument(c, err, "Sent. A leader will check it.")
}

func download(c *page.Context) error {
	name, file, err := c.Trips.Download(c, c.Actor, c.Slug(), c.ID(), c.Part())
	switch {
	case err != nil:
		return err
	case c.Query("preview") != "" && file.Type == scan.JPEG:
		return c.Picture(file.Content, nil)
	}
	return c.Download(name, file.Type, file.Content)
}

func review(state trip.State) page.Handler {
	return func(c *page.Context) error {
		f, err := documentHistory(c)
		if err != nil {
			return err
		}
		err = c.Trips.Review(c, c.Actor, c.Slug(), c.ID(), c.Part(), trip.Review{
			State:      state,
			Reason:     c.Field("reason"),
			ValidUntil: c.Field("valid_until"),
			DocumentID: input.OptionalID(c.Field("document_id")),
		})
		return c.Finish(err,
			c.OrgPath(gridPath(f.Trip.ID)), f.Name+" for "+f.Person.Name+": "+badgeByState[state].label+".")
	}
}

var badgeByState = map[trip.State]struct{ tone, label string }{
	trip.Missing: {
		tone:  "warn",
		label: "Missing",
	},
	trip.Submitted: {tone: "", label: "To be checked"},
	trip.Signed:    {tone: "good", label: "Signed"},
	trip.Accepted:  {tone: "good", label: "Accepted"},
	trip.Returned: {
		tone:  "bad",
		label: "Returned",
	},
	trip.OnPaper:   {tone: "good", label: "Seen on paper"},
	trip.Lapsed:    {tone: "bad", label: "Out of date"},
	trip.NotNeeded: {tone: "", label: "Not needed"},
}
