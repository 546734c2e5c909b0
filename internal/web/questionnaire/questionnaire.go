// Package questionnaire is the pages for writing, answering and reading questionnaires.
package questionnaire

import (
	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/feature/form"
	"muster/internal/feature/questionnaire"
	"muster/internal/infra/input"
	"muster/internal/web/formui"
	"muster/internal/web/page"
	"muster/internal/web/ui"
)

const root = "/admin-portal/questionnaires"

var builder = formui.Builder{
	Home: path,
	Load: func(c *page.Context) (form.Form, error) {
		q, err := get(c)
		return q.Questions, err
	},
	Edit: func(c *page.Context, edit form.Edit) error {
		_, err := c.Questionnaires.EditQuestions(c, c.Actor, c.Slug(), c.ID(), edit)
		return err
	},
}

// Routes adds the area's pages.
func Routes(r *page.Router) {
	readers := r.Org(access.SeeResults).Under(root)
	readers.Get("", page.View(func(c *page.Context) ([]questionnaire.Questionnaire, error) {
		return c.Questionnaires.List(c, c.Actor, c.Slug())
	}, listPage))
	show := page.View(func(c *page.Context) (questionnaire.Results, error) {
		return c.Questionnaires.Results(c, c.Actor, c.Slug(), c.ID())
	}, resultsPage)
	readers.Get("/{id}", show)

	writers := r.Org(questionnaire.ManageQuestionnaires).Under(root)
	writers.Form("/new", edit, save)
	writers.Form("/{id}/edit", edit, save)
	writers.Post("/{id}/open", func(c *page.Context) error {
		open := c.Checked("enabled")
		err := c.Questionnaires.SetOpen(c, c.Actor, c.Slug(), c.ID(), open)
		return c.Finish(err, path(c), ui.Either(open, "It is open, and on people’s to-do lists.", "It is closed."))
	}, show)
	writers.Form("/{id}/delete", page.View(get, deletePage), func(c *page.Context) error {
		return c.Finish(c.Questionnaires.Delete(c, c.Actor, c.Slug(), c.ID()), c.OrgPath(root), "Deleted.")
	})
	builder.Routes(writers.Under("/{id}/questions"))

	r.Org(access.Belong).
		Form("/questionnaires/{id}/{part}", page.View(func(c *page.Context) (questionnaire.Assignment, error) {
			return c.Questionnaires.Assignment(c, c.Actor, c.Slug(), c.ID(), c.Part())
		}, answerPage), func(c *page.Context) error {
			err := c.Questionnaires.Respond(c, c.Actor, c.Slug(), c.ID(), c.Part(), formui.Given(c.R.PostForm))
			return c.Finish(err, c.OrgPath("/"), "Thank you. Your answers were sent.")
		})
}

func path(c *page.Context) string { return c.OrgPath(root + "/" + c.ID().String()) }

func get(c *page.Context) (questionnaire.Questionnaire, error) {
	return c.Questionnaires.Get(c, c.Actor, c.Slug(), c.ID())
}

func edit(c *page.Context) error {
	groups, err := c.Groups.List(c, c.Actor, c.Slug())
	if err != nil {
		return err
	}
	q := questionnaire.Questionnaire{Status: questionnaire.Drafting}
	if c.OptionalID() != uuid.Nil {
		q, err = get(c)
	}
	if err != nil {
		return err
	}
	return c.Render(editPage(q, groups))
}

func save(c *page.Context) error {
	q, err := c.Questionnaires.Save(c, c.Actor, c.Slug(), c.OptionalID(), questionnaire.Draft{
		Title:   c.Field("title"),
		Intro:   c.Field("intro"),
		GroupID: input.OptionalID(c.Field("group_id")),
	})
	return c.Finish(err, c.OrgPath(root+"/"+q.ID.String()), "Saved.")
}
