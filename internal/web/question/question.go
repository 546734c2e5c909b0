// Package question is the pages where members ask, and leaders answer.
package question

import (
	"muster/internal/core/access"
	"muster/internal/feature/library"
	"muster/internal/feature/question"
	"muster/internal/infra/paging"
	"muster/internal/web/page"
	"muster/internal/web/ui"
)

const (
	root       = "/questions"
	leaderRoot = "/admin-portal/questions"
)

// Routes adds the area's pages.
func Routes(r *page.Router) {
	r.Org(access.Belong).Form(root, showOwn, func(c *page.Context) error {
		_, err := c.Questions.Ask(c, c.Actor, c.Slug(), c.Field("text"))
		return c.Finish(err, c.OrgPath(root), "Sent. You will be told when it is answered.")
	})
	leaders := r.Org(question.AnswerQuestions).Under(leaderRoot)
	leaders.Get("", page.View(list(question.Unanswered), queuePage))
	leaders.Get("/all", page.View(list(question.All), queuePage))
	leaders.Form("/{id}", page.View(get, answerPage), func(c *page.Context) error {
		err := c.Questions.Answer(c, c.Actor, c.Slug(), c.ID(), c.Field("answer"))
		return c.Finish(err, c.OrgPath(leaderRoot+"/"+c.ID().String()), "Your answer was sent.")
	})
	leaders.Form("/{id}/faq", showFAQ, func(c *page.Context) error {
		faq, err := c.Questions.Publish(c, c.Actor, c.Slug(), c.ID(), library.Content{
			Title:      c.Field("title"),
			Body:       c.Field("body"),
			Visibility: ui.ReadAudience(c.Field),
		})
		return c.Finish(err, c.OrgPath("/faqs/"+faq.ID.String()), "It is now a FAQ.")
	})
	leaders.Form("/{id}/delete", page.View(get, deletePage), func(c *page.Context) error {
		err := c.Questions.Delete(c, c.Actor, c.Slug(), c.ID())
		return c.Finish(err, c.OrgPath(leaderRoot), "The question was deleted.")
	})
}

func list(which question.Filter) func(*page.Context) (paging.Page[question.Question], error) {
	return func(c *page.Context) (paging.Page[question.Question], error) {
		return c.Questions.List(c, c.Actor, c.Slug(), which, c.List())
	}
}

func get(c *page.Context) (question.Question, error) {
	return c.Questions.Get(c, c.Actor, c.Slug(), c.ID())
}

func showOwn(c *page.Context) error {
	own, err := list(question.Own)(c)
	if err != nil {
		return err
	}
	faqs, err := c.Library.List(c, c.Actor, c.Slug(), library.FAQs)
	if err != nil {
		return err
	}
	return c.Render(ownPage(own, faqs))
}

func showFAQ(c *page.Context) error {
	q, err := get(c)
	if err != nil {
		return err
	}
	groups, err := c.Groups.Choices(c, c.Actor, c.Slug())
	if err != nil {
		return err
	}
	return c.Render(faqPage(q, groups))
}
