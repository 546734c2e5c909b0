package api

import (
	"context"

	"muster/internal/core/access"
	"muster/internal/feature/form"
)

// Answers holds one person's answers to a questionnaire.
type Answers struct {
	Answers form.Given `json:"answers" doc:"By question ID."`
}

func (api *API) questionnaires() {
	api.tag = "Questionnaires"
	const path = "/api/orgs/{slug}/questionnaires"
	list(api, op{route: "GET " + path, summary: "List the questionnaires whose results the caller may read"},
		ofOrg(api.Questionnaires.List))
	saves(api, path, "a questionnaire's heading", api.Questionnaires.Save)
	answer(api, op{route: "GET " + path + "/{id}", summary: "Show a questionnaire"}, ofRecord(api.Questionnaires.Get))
	act(api, op{route: "DELETE " + path + "/{id}", summary: "Delete a questionnaire and its answers"},
		onRecord(api.Questionnaires.Delete))
	editsForm(api, path+"/{id}/questions",
		func(ctx context.Context, a access.Actor, in InForm, edit form.Edit) (form.Question, error) {
			return api.Questionnaires.EditQuestions(ctx, a, in.Slug, in.record.id(), edit)
		})
	act(api, op{route: "PUT " + path + "/{id}/open", summary: "Send a questionnaire out, or close it"},
		func(ctx context.Context, a access.Actor, in *recordBody[Switch]) error {
			return api.Questionnaires.SetOpen(ctx, a, in.Slug, in.id(), in.Body.Enabled)
		})
	answer(api, op{route: "GET " + path + "/{id}/results", summary: "Show each person's answers, and their tallies"},
		ofRecord(api.Questionnaires.Results))
	list(api, op{
		route:   "GET /api/orgs/{slug}/my-questionnaires",
		summary: "List what the caller can answer, for themselves or their children",
	}, ofOrg(api.Questionnaires.Assignments))
	act(api, op{
		route:   "PUT " + path + "/{id}/responses/{part}",
		summary: "Answer for a person: the caller, or their child",
	}, func(ctx context.Context, a access.Actor, in *nestedBody[Answers]) error {
		return api.Questionnaires.Respond(ctx, a, in.Slug, in.id(), in.part(), in.Body.Answers)
	})
}
