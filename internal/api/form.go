package api

import (
	"context"
	"net/http"

	"github.com/danielgtaylor/huma/v2"

	"muster/internal/core/access"
	"muster/internal/feature/form"
	"muster/internal/infra/input"
)

// Position is a place in a list.
type Position struct {
	Position int `json:"position" doc:"Required. Counted from 1."`
}

// InForm names a tenant's one sign-up form or, where the path has an id, a questionnaire.
type InForm struct {
	InOrg
	record ByID
}

// Resolve reads the id, which only some of the paths have.
func (in *InForm) Resolve(ctx huma.Context) []error {
	in.record.RawID = ctx.Param("id")
	return nil
}

// InQuestion names one question of a form.
type InQuestion struct {
	InForm
	Question string `path:"question"`
}

type formBody[T any] struct {
	InForm
	Body T
}

type questionBody[T any] struct {
	InQuestion
	Body T
}

// editsForm registers the operations that edit the questions of the form at path.
func editsForm(
	api *API,
	path string,
	edit func(context.Context, access.Actor, InForm, form.Edit) (form.Question, error),
) {
	answer(api, op{route: "POST " + path, summary: "Add a question", status: http.StatusCreated},
		func(ctx context.Context, a access.Actor, in *formBody[form.Draft]) (form.Question, error) {
			return edit(ctx, a, in.InForm, form.Add(in.Body))
		})
	answer(api, op{route: "PUT " + path + "/{question}", summary: "Rewrite a question"},
		func(ctx context.Context, a access.Actor, in *questionBody[form.Draft]) (form.Question, error) {
			return edit(ctx, a, in.InForm, form.Rewrite(input.ID(in.Question), in.Body))
		})
	answer(api, op{route: "POST " + path + "/{question}/move", summary: "Move a question"},
		func(ctx context.Context, a access.Actor, in *questionBody[Position]) (form.Question, error) {
			return edit(ctx, a, in.InForm, form.Move(input.ID(in.Question), in.Body.Position))
		})
	act(api, op{route: "DELETE " + path + "/{question}", summary: "Delete a question"},
		func(ctx context.Context, a access.Actor, in *InQuestion) error {
			_, err := edit(ctx, a, in.InForm, form.Remove(input.ID(in.Question)))
			return err
		})
}
