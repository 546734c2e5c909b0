package api

import (
	"context"
	"net/http"

	"muster/internal/core/access"
	"muster/internal/feature/library"
	"muster/internal/feature/question"
	"muster/internal/infra/paging"
)

// Asking is a member's question.
type Asking struct {
	Text string `json:"text" doc:"Required."`
}

// Answering is a leader's answer.
type Answering struct {
	Answer string `json:"answer" doc:"Required. Plain text, up to 10,000 characters."`
}

type questionList struct {
	InOrg
	paging.Query
	Which question.Filter `query:"which" enum:"own,unanswered,all" default:"all"`
}

func (api *API) questions() {
	api.tag = "Questions"
	const questions = "/api/orgs/{slug}/inquiries"
	answer(api, op{
		route:   "GET " + questions,
		summary: "List the caller's family's questions; for those who answer, everyone's",
	}, func(ctx context.Context, a access.Actor, in *questionList) (paging.Page[question.Question], error) {
		return api.Questions.List(ctx, a, in.Slug, in.Which, in.Query)
	})
	answer(api, op{route: "POST " + questions, summary: "Ask the leaders a question", status: http.StatusCreated},
		func(ctx context.Context, a access.Actor, in *orgBody[Asking]) (question.Question, error) {
			return api.Questions.Ask(ctx, a, in.Slug, in.Body.Text)
		})
	answer(api, op{route: "GET " + questions + "/{id}", summary: "Show a question"}, ofRecord(api.Questions.Get))
	act(api, op{route: "POST " + questions + "/{id}/answer", summary: "Answer a question, and tell the asker"},
		func(ctx context.Context, a access.Actor, in *recordBody[Answering]) error {
			return api.Questions.Answer(ctx, a, in.Slug, in.id(), in.Body.Answer)
		})
	answer(api, op{
		route:   "POST " + questions + "/{id}/faq",
		summary: "Make a FAQ of it; the title and body are the question and answer unless given",
		status:  http.StatusCreated,
	}, func(ctx context.Context, a access.Actor, in *recordBody[library.Content]) (library.Item, error) {
		return api.Questions.Publish(ctx, a, in.Slug, in.id(), in.Body)
	})
	act(api, op{route: "DELETE " + questions + "/{id}", summary: "Delete a question"}, onRecord(api.Questions.Delete))
}
