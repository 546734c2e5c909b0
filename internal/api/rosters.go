package api

import (
	"context"
	"io"
	"net/http"
	"strings"

	"github.com/danielgtaylor/huma/v2"

	"muster/internal/core/access"
	"muster/internal/core/roster"
	"muster/internal/feature/importer"
	"muster/internal/feature/importer/intake"
	"muster/internal/feature/onboarding"
	"muster/internal/infra/sheet"
)

type importRequest struct {
	InOrg
	importer.View
	Commit    bool         `query:"commit" doc:"Write it, instead of only previewing."`
	Map       []string     `query:"map,explode" doc:"COLUMN:TARGET, where the column is a number or a heading, and the target a choice's key. May be repeated."`
	Dates     intake.Order `query:"dates" enum:"day-first,month-first"`
	Guardians []string     `query:"guardians" doc:"The IDs of the suggestions to confirm, separated by commas, or all."`
	Rejoin    bool         `query:"rejoin" doc:"Bring back former members who have no sign-in."`

	body io.Reader
}

// Resolve leaves the body unread, so that the use case checks access first and words its own limit.
func (in *importRequest) Resolve(ctx huma.Context) []error {
	in.body = ctx.BodyReader()
	return nil
}

func (in *importRequest) options() importer.Options {
	o := importer.Options{Map: map[string]string{}, Dates: in.Dates, Guardians: in.Guardians, Rejoin: in.Rejoin}
	for _, pair := range in.Map {
		// A heading can hold a colon, and so does the key of a custom field.
		at := strings.LastIndex(pair, ":field:")
		if at < 0 {
			at = strings.LastIndex(pair, ":")
		}
		o.Map[pair[:max(at, 0)]] = pair[at+1:]
	}
	return o
}

type exportQuery struct {
	InOrg
	roster.Filter
}

func (api *API) rosters() {
	const org = "/api/orgs/{slug}"
	api.tag = "People"
	download(api, op{route: "GET " + org + "/people.csv", summary: "Export the roster as CSV"}, "text/csv; charset=utf-8",
		func(ctx context.Context, a access.Actor, in *exportQuery) ([]byte, error) {
			export, err := api.Roster.Export(ctx, a, in.Slug, in.Filter)
			return export.CSV(), err
		})
	download(api, op{route: "GET " + org + "/people.xlsx", summary: "Export the roster as a workbook"}, sheet.XLSXType,
		func(ctx context.Context, a access.Actor, in *exportQuery) ([]byte, error) {
			export, err := api.Roster.Export(ctx, a, in.Slug, in.Filter)
			if err != nil {
				return nil, err
			}
			return export.XLSX()
		})
	list(api, op{route: "GET " + org + "/fields", summary: "List the custom fields"}, ofOrg(api.Roster.Fields))
	saves(api, org+"/fields", "a custom field", api.Roster.SaveField)
	act(api, op{route: "DELETE " + org + "/fields/{id}", summary: "Delete a custom field, with its values"}, onRecord(api.Roster.DeleteField))
	act(api, op{route: "PUT " + org + "/people/{id}/fields", summary: "Replace what a person's custom fields hold"}, withRecord(api.Roster.SetValues))
	answer(api, op{route: "POST " + org + "/people/invitations", summary: "Invite adults on the roster, each to their own record", status: http.StatusCreated},
		func(ctx context.Context, a access.Actor, in *orgBody[onboarding.PeopleInvite]) (onboarding.Invited, error) {
			return api.Onboarding.InvitePeople(ctx, a, in.Slug, in.Body)
		})
	api.imports()
	api.duplicates()
}

func (api *API) imports() {
	const imports = "/api/orgs/{slug}/imports"
	api.tag = "Imports"
	answer(api, op{route: "POST " + imports, summary: "Preview a CSV, TSV, xlsx or vCard file, or import it with commit"},
		func(ctx context.Context, a access.Actor, in *importRequest) (importer.Preview, error) {
			return api.Imports.Run(ctx, a, in.Slug, in.body, in.options(), in.View, in.Commit)
		})
	api.huma.OpenAPI().Paths[imports].Post.RequestBody = &huma.RequestBody{
		Description: "The file, of up to 20 MB. Its format is told from its content.", Required: true,
		Content: map[string]*huma.MediaType{"application/octet-stream": {Schema: &huma.Schema{Type: "string", Format: "binary"}}},
	}
	list(api, op{route: "GET " + imports, summary: "List the imports of the last 14 days"}, ofOrg(api.Imports.List))
	answer(api, op{route: "GET " + imports + "/{id}", summary: "Show an import, its problems and the adults to invite"}, ofRecord(api.Imports.Get))
	answer(api, op{route: "POST " + imports + "/{id}/undo", summary: "Undo an import"}, ofRecord(api.Imports.Undo))
}

func (api *API) duplicates() {
	const pair = "/api/orgs/{slug}/duplicates/{id}/{part}"
	api.tag = "Duplicates"
	list(api, op{route: "GET /api/orgs/{slug}/duplicates", summary: "Suggest up to 100 pairs of records that may be one person"}, ofOrg(api.Duplicates.List))
	answer(api, op{route: "GET " + pair, summary: "Compare any two people's records"}, ofPart(api.Roster.Compare))
	act(api, op{route: "POST " + pair + "/merge", summary: "Merge the second record into the first"}, onPart(api.Roster.Merge))
	act(api, op{route: "POST " + pair + "/dismiss", summary: "Say that they are two people"},
		func(ctx context.Context, a access.Actor, in *Nested) error {
			return api.Duplicates.Dismiss(ctx, a, in.Slug, in.id(), in.part())
		})
}
