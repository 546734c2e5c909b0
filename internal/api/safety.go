package api

import (
	"context"

	"muster/internal/core/access"
	"muster/internal/feature/safety"
	"muster/internal/infra/paging"
)

func (api *API) safety() {
	api.tag = "Child safety"
	const (
		org    = "/api/orgs/{slug}"
		person = org + "/people/{id}"
	)
	act(api, op{
		route:   "POST /api/parent-notices",
		summary: "Write to the parent of a child who is too young to register",
		public:  true,
	}, func(ctx context.Context, a access.Actor, in *body[Address]) error {
		return api.Accounts.NotifyParent(ctx, a, in.Body.Email)
	})
	act(api, op{
		route:   "POST /api/parent-notices/answer",
		summary: "Answer that message, which deletes the address",
		public:  true,
	}, func(ctx context.Context, _ access.Actor, in *body[safety.Confirmation]) error {
		return api.Accounts.AnswerParentNotice(ctx, in.Body.Token)
	})
	answer(api, op{
		route:   "GET " + org + "/privacy",
		summary: "Show the privacy notice, with its retention periods",
		public:  true,
	}, func(ctx context.Context, _ access.Actor, in *InOrg) (safety.Notice, error) {
		return api.Safety.Notice(ctx, in.Slug)
	})
	answer(api, op{route: "GET " + org + "/safety", summary: "Show the safety and privacy settings"},
		ofOrg(api.Safety.Settings))
	act(api, op{route: "PUT " + org + "/safety", summary: "Replace them"}, withOrgBody(api.Safety.SaveSettings))

	answer(api, op{
		route:   "GET " + org + "/consents",
		summary: "List children, with whether other families may see them",
	}, searching(api.Safety.ConsentSummaries))
	answer(api, op{route: "GET " + person + "/consents", summary: "Show a child's consents, and the texts to agree to"},
		ofRecord(api.Safety.Child))
	act(api, op{route: "POST " + person + "/consents/sign-in", summary: "Agree to a sign-in, and be emailed a link"},
		withRecordBody(api.Safety.Agree))
	act(api, op{route: "POST " + person + "/consents/confirm", summary: "Confirm with that link's token"},
		withRecordBody(api.Safety.Confirm))
	act(api, op{
		route:   "POST " + person + "/consents/sharing",
		summary: "Record a signed form for sharing with other families",
	}, withRecordBody(api.Safety.RecordForm))
	act(api, op{route: "POST " + person + "/consents/withdraw", summary: "Withdraw consent"},
		withRecordBody(api.Safety.Withdraw))
	answer(api, op{route: "GET " + person + "/looks", summary: "List who has looked at a child's data"},
		func(ctx context.Context, a access.Actor, in *recordList) (paging.Page[safety.Look], error) {
			return api.Safety.Looks(ctx, a, in.Slug, in.id(), in.Query)
		})

	list(api, op{route: "GET " + org + "/clearance-types", summary: "List the clearances that apply here"},
		ofOrg(api.Safety.Types))
	saves(api, org+"/clearance-types", "a clearance, and who needs it", api.Safety.SaveType)
	act(api, op{route: "DELETE " + org + "/clearance-types/{id}", summary: "Stop asking for one"},
		onRecord(api.Safety.DeleteType))
	list(api, op{route: "GET " + org + "/clearances", summary: "List the adults who need a clearance"},
		ofOrg(api.Safety.Holders))
	answer(api, op{
		route:   "GET " + org + "/compliance",
		summary: "Count cleared adults in each organization of a network",
	}, searching(api.Safety.Compliance))
	answer(api, op{route: "GET " + person + "/clearances", summary: "Show an adult's clearances"},
		ofRecord(api.Safety.Holder))
	act(api, op{route: "POST " + person + "/clearances", summary: "Record one, for someone else"},
		withRecordBody(api.Safety.Record))
	act(api, op{route: "DELETE " + person + "/clearances/{part}", summary: "Remove a record"},
		func(ctx context.Context, a access.Actor, in *Nested) error {
			return api.Safety.RemoveRecord(ctx, a, in.Slug, in.id(), in.part())
		})

	answer(api, op{route: "GET " + org + "/trips/{id}/readiness", summary: "Check whether a trip is ready to go"},
		ofRecord(api.Safety.Readiness))
	answer(api, op{
		route:   "GET " + org + "/trips/{id}/emergency-sheet",
		summary: "Show whom to call, around a trip's dates",
	}, ofRecord(api.Safety.Sheet))
}
