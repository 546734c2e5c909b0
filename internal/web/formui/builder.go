package formui

import (
	"strconv"

	"muster/internal/feature/form"
	"muster/internal/web/page"
	"muster/internal/web/ui"
)

// Builder is the pages that edit one form's questions. List draws the questions
// themselves, on the page at Home.
type Builder struct {
	Home func(*page.Context) string
	Load func(*page.Context) (form.Form, error)
	Edit func(*page.Context, form.Edit) error
}

// Routes adds the builder's pages to an area, which must be the one at the address that Home returns.
func (b Builder) Routes(area page.Area) {
	area.Form("/new", b.showNew, func(c *page.Context) error {
		return b.done(c, form.Add(readDraft(c.R.PostForm)), "Question added.")
	})
	area.Form("/{part}", b.showEdit, func(c *page.Context) error {
		return b.done(c, form.Rewrite(c.Part(), readDraft(c.R.PostForm)), "Question saved.")
	})
	area.Form("/{part}/delete", b.confirmDelete, func(c *page.Context) error {
		return b.done(c, form.Remove(c.Part()), "Question deleted.")
	})
	area.Post("/{part}/move", func(c *page.Context) error {
		position, _ := strconv.Atoi(c.Field("position")) // a non-number is 0, which is out of range
		return b.done(c, form.Move(c.Part(), position), "Question moved.")
	}, nil)
}

func (b Builder) done(c *page.Context, edit form.Edit, message string) error {
	return c.Finish(b.Edit(c, edit), b.Home(c), message)
}

func (b Builder) find(c *page.Context) (form.Question, error) {
	questions, err := b.Load(c)
	if err != nil {
		return form.Question{}, err
	}
	at, err := questions.Find(c.Part())
	if err != nil {
		return form.Question{}, err
	}
	return questions[at], nil
}

func (b Builder) showNew(c *page.Context) error {
	if _, err := b.Load(c); err != nil {
		return err
	}
	return c.Render(editor("Add a question", b.Home(c), form.Draft{Kind: form.Text}))
}

func (b Builder) showEdit(c *page.Context) error {
	q, err := b.find(c)
	if err != nil {
		return err
	}
	return c.Render(editor("Edit question", b.Home(c), q.Draft))
}

func (b Builder) confirmDelete(c *page.Context) error {
	q, err := b.find(c)
	if err != nil {
		return err
	}
	return c.Render(ui.Confirm(ui.Confirmation{
		Title:       "Delete this question?",
		Consequence: "“" + q.Label + "” will no longer be asked. Answers already given are kept.",
		Button:      "Delete question",
		Back:        b.Home(c),
	}))
}
