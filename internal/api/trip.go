package api

import (
	"context"
	"mime"
	"net/http"

	"muster/internal/core/access"
	"muster/internal/feature/trip"
	"muster/internal/infra/scan"
)

type nestedUpload struct {
	Nested
	RawBody []byte `contentType:"application/octet-stream"`
}

type attachment struct {
	ContentType string `header:"Content-Type"`
	Disposition string `header:"Content-Disposition"`
	Policy      string `header:"Content-Security-Policy"`
	Body        []byte
}

func (api *API) trips() {
	api.tag = "Trips"
	const trips = "/api/orgs/{slug}/trips"
	list(api, op{route: "GET " + trips, summary: "List trips in order of date"}, ofOrg(api.Trips.List))
	saves(api, trips, "a trip", api.Trips.Save)
	answer(api, op{route: "GET " + trips + "/{id}", summary: "Show a trip, with the caller's family"},
		ofRecord(api.Trips.Get))
	act(api, op{route: "DELETE " + trips + "/{id}", summary: "Delete a trip and its documents"},
		onRecord(api.Trips.Delete))
	answer(api, op{route: "GET " + trips + "/{id}/people", summary: "Show everyone enrolled, by document"},
		ofRecord(api.Trips.Grid))
	answer(api, op{
		route:   "PUT " + trips + "/{id}/people/{part}",
		summary: "Enroll a person, or put them on the waiting list",
	}, ofPart(api.Trips.Enroll))
	act(api, op{route: "DELETE " + trips + "/{id}/people/{part}", summary: "Withdraw a person"},
		func(ctx context.Context, a access.Actor, in *Nested) error {
			return api.Trips.Withdraw(ctx, a, in.Slug, in.id(), in.part())
		})
	answer(api, op{route: "POST " + trips + "/{id}/reminders", summary: "Remind everyone who is missing something"},
		ofRecord(api.Trips.Remind))
	list(api, op{
		route:   "GET /api/me/documents",
		summary: "List the documents that the caller's family owes, in every organization",
	}, func(ctx context.Context, a access.Actor, _ *none) ([]trip.OwedDocument, error) {
		return api.Trips.ToDo(ctx, a)
	})

	const requirements = "/api/orgs/{slug}/requirements"
	saves(api, requirements, "a trip's required document", api.Trips.SaveRequirement)
	act(api, op{
		route:   "DELETE " + requirements + "/{id}",
		summary: "Stop asking for a document, and delete those sent",
	}, onRecord(api.Trips.DeleteRequirement))
	api.documents(requirements + "/{id}/people/{part}")
}

func (api *API) documents(folder string) {
	answer(api, op{route: "GET " + folder, summary: "Show what a person has provided"},
		ofPart(api.Trips.DocumentHistory))
	act(api, op{
		route:   "PUT " + folder + "/file",
		summary: "Upload a PDF or photo as the raw body",
		maxBody: scan.MaxBytes + 1,
	}, func(ctx context.Context, a access.Actor, in *nestedUpload) error {
		return api.Trips.Upload(ctx, a, in.Slug, in.id(), in.part(), in.RawBody)
	})
	register(api, op{route: "GET " + folder + "/file", summary: "Download the newest upload", status: http.StatusOK},
		func(ctx context.Context, a access.Actor, in *Nested) (*attachment, error) {
			name, file, err := api.Trips.Download(ctx, a, in.Slug, in.id(), in.part())
			return &attachment{
				ContentType: file.Type,
				Disposition: mime.FormatMediaType("attachment", map[string]string{"filename": name}),
				Policy:      "sandbox; default-src 'none'",
				Body:        file.Content,
			}, err
		})
	act(api, op{route: "POST " + folder + "/signature", summary: "Sign a form by typed name"},
		withPartBody(api.Trips.Sign))
	act(api, op{
		route:   "POST " + folder + "/review",
		summary: "Accept or return a document, or record it as seen on paper",
	}, withPartBody(api.Trips.Review))
}
