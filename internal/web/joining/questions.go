package joining

import (
	"muster/internal/feature/form"
	"muster/internal/web/formui"
	"muster/internal/web/page"
	"muster/internal/web/paths"
)

var signUpQuestions = formui.Builder{
	Home: func(c *page.Context) string { return c.OrgPath(paths.SignUpQuestions) },
	Load: func(c *page.Context) (form.Form, error) { return c.Joining.Questions(c, c.Actor, c.Slug()) },
	Edit: func(c *page.Context, edit form.Edit) error {
		_, err := c.Joining.EditQuestions(c, c.Actor, c.Slug(), edit)
		return err
	},
}

func showQuestions(c *page.Context) error {
	questions, err := signUpQuestions.Load(c)
	if err != nil {
		return err
	}
	return c.Render(questionsPage(questions))
}
