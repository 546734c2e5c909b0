// Package student is a student's home page, and the page on which they are given a sign-in.
package student

import (
	"muster/internal/core/access"
	"muster/internal/feature/memory"
	"muster/internal/feature/student"
	"muster/internal/infra/paging"
	"muster/internal/web/page"
	"muster/internal/web/paths"
)

// Routes adds the area's pages.
func Routes(r *page.Router) {
	members := r.Org(access.Belong)
	members.Get("/student-portal", showStudentPortal)
	members.Form("/people/{id}/sign-in", showSignIn, saveSignIn)
}

func showStudentPortal(c *page.Context) error {
	listing, err := c.Calendar.List(c, c.Actor, c.Slug(), "", "")
	if err != nil {
		return err
	}
	gallery, err := c.Memories.List(c, c.Actor, c.Slug(), memory.Approved, paging.Query{Limit: 8})
	if err != nil {
		return err
	}
	return c.Render(studentPage(listing.Items[:min(len(listing.Items), 4)], gallery.Items))
}

func backFromSignIn(c *page.Context) string {
	if c.Standing.Can(access.ManagePeople) {
		return c.PersonPath()
	}
	return c.OrgPath(paths.Family)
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
		err := c.Students.Revoke(c, c.Actor, c.Slug(), c.ID())
		return c.Finish(err, backFromSignIn(c), "The sign-in was taken away.")
	}
	err := c.Students.Give(c, c.Actor, c.Slug(), c.ID(), student.Login{
		Username: c.Field("username"),
		Password: c.Field("password"),
	})
	return c.Finish(err,
		backFromSignIn(c), "The sign-in is ready. They type their username where it asks for an email address.")
}
