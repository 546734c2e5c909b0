package api

import (
	"context"
	"net/http"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/feature/joining"
)

// Rejection says why a request is denied.
type Rejection struct {
	Reason string `json:"reason" doc:"Required. The applicant reads it. Up to 2,000 characters."`
}

// Words is a message between a leader and an applicant about a request to join.
type Words struct {
	Message string `json:"message" doc:"Required. Up to 2,000 characters."`
}

// Selection names the records that were chosen from a list.
type Selection struct {
	IDs []uuid.UUID `json:"ids" doc:"Required. Up to 200."`
}

type byCode struct {
	Code string `path:"code"`
}

func (api *API) joining() {
	api.tag = "Onboarding"
	answer(api, op{route: "GET /api/onboarding/draft", summary: "Show the wizard's progress"},
		func(ctx context.Context, a access.Actor, _ *none) (joining.Draft, error) {
			return api.Joining.Draft(ctx, a)
		})
	act(api, op{route: "PUT /api/onboarding/draft", summary: "Save the wizard's progress"},
		func(ctx context.Context, a access.Actor, in *body[joining.Draft]) error {
			return api.Joining.SaveDraft(ctx, a, in.Body)
		})
	act(api, op{route: "POST /api/onboarding/join-request/{id}/messages", summary: "Reply to a leader's message"},
		func(ctx context.Context, a access.Actor, in *idBody[Words]) error {
			return api.Joining.Reply(ctx, a, in.id(), in.Body.Message)
		})
	answer(api, op{
		route:   "GET /api/onboarding/join-codes/{code}",
		summary: "Show whose code this is, and their questions",
		public:  true,
	}, func(ctx context.Context, a access.Actor, in *byCode) (joining.Destination, error) {
		return api.Joining.FindDestination(ctx, a, joining.Target{JoinCode: in.Code})
	})
	answer(api, op{route: "POST /api/onboarding/join-request", summary: "Ask to join", status: http.StatusCreated},
		func(ctx context.Context, a access.Actor, in *body[joining.Application]) (joining.Receipt, error) {
			return api.Joining.Apply(ctx, a, in.Body)
		})
	act(api, op{route: "DELETE /api/onboarding/join-request/{id}", summary: "Withdraw a request"},
		func(ctx context.Context, a access.Actor, in *ByID) error {
			return api.Joining.Withdraw(ctx, a, in.id())
		})
	api.joinRequests()
}

func (api *API) joinRequests() {
	api.tag = "Join requests"
	answer(api, op{route: "GET /api/orgs/{slug}/join-requests", summary: "List waiting requests, oldest first"},
		searching(api.Joining.Queue))
	answer(api, op{
		route:   "GET /api/orgs/{slug}/join-requests/{id}",
		summary: "Show a request, with likely matches on the roster",
	}, ofRecord(api.Joining.Request))
	answer(api, op{route: "POST /api/orgs/{slug}/join-requests/{id}/approve", summary: "Approve a request"},
		func(ctx context.Context, a access.Actor, in *recordBody[*joining.Approval]) (joining.Admission, error) {
			return api.Joining.Approve(ctx, a, in.Slug, in.id(), orZero(in.Body))
		})
	answer(api, op{route: "POST /api/orgs/{slug}/join-requests/approve", summary: "Approve plain requests in bulk"},
		func(ctx context.Context, a access.Actor, in *orgBody[Selection]) (joining.BulkApproval, error) {
			return api.Joining.ApprovePlain(ctx, a, in.Slug, in.Body.IDs)
		})
	act(api, op{route: "POST /api/orgs/{slug}/join-requests/{id}/messages", summary: "Write to an applicant"},
		func(ctx context.Context, a access.Actor, in *recordBody[Words]) error {
			return api.Joining.Message(ctx, a, in.Slug, in.id(), in.Body.Message)
		})
	answer(api, op{route: "POST /api/orgs/{slug}/join-requests/{id}/reject", summary: "Reject a request"},
		func(ctx context.Context, a access.Actor, in *recordBody[*Rejection]) (joining.Receipt, error) {
			return api.Joining.Reject(ctx, a, in.Slug, in.id(), orZero(in.Body).Reason)
		})
}
