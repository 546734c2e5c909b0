package family

import (
	"muster/internal/core/access"
	"muster/internal/feature/memory"
	"muster/internal/feature/student"
	"muster/internal/infra/paging"
	"muster/internal/web/page"
	"muster/internal/web/ui"
)

func studentRoutes(members page.Area) {
	members.Get("/student-portal", showStudentPortal)
	members.Form("/people/{id}/sign-in", showSignIn, saveSignIn)
}

func showStudentPortal(c *page.Context) error {
	agenda, err := c.Calendar.List(c, c.Actor, c.Slug(), "", "")
	if err != nil {
		return err
	}
	gallery, err := c.Memories.List(c, c.Actor, c.Slug(), memory.Approved, paging.Query{Limit: 8})
	if err != nil {
		return err
	}
	return c.Render(studentPage(agenda.Items[:min(len(agenda.Items), 4)], gallery.Items))
}

func backFromSignIn(c *page.Context) string {
	return c.OrgPath(ui.Either(c.Standing.Can(access.ManagePeople), "/admin-portal/people/"+c.ID().String(), root))
}

func showSignIn(c *page.Context) error {
	in, err := c.Students.Get(c, c.Actor, c.Slug(), c.ID())
	if err != nil {
		return err
	}
	return c.Render(signInPage(in, backFromSignIn(c)))
}

func saveSignIn(c *page.Context) error {
	if c.Checked("revoke") {
		return c.Finish(
			c.Students.Revoke(c, c.Actor, c.Slug(), c.ID()),
			backFromSignIn(c),
			"The sign-in was taken away.",
		)
	}
	err := c.Students.Give(
		c,
		c.Actor,
		c.Slug(),
		c.ID(),
		student.Login{Username: c.Field("username"), Password: c.Field("password")},
	)
	return c.Finish(
		err,
		backFromSignIn(c),
		"The sign-in is ready. They type their username where it asks for an email address.",
	)
}
