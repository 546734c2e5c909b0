// Package family is the parent portal: an organization as a guardian sees it.
package family

import (
	"slices"

	"muster/internal/core/access"
	"muster/internal/feature/joining"
	"muster/internal/web/page"
	"muster/internal/web/paths"
	"muster/internal/web/ui"
)

const root = paths.Family

// Routes adds the area's pages.
func Routes(r *page.Router) {
	members := r.Org(access.Belong)
	members.Get(root, showFamily)
	members.WithoutStudents().Form(root+"/share-contacts", confirmSharing, shareContacts)
	members.Form(root+"/children/{id}", showChild, saveChild)
	members.WithoutStudents().Form(root+"/add", page.Show(addChildPage()), askForChild)
	members.Get("/people/{id}/photo", func(c *page.Context) error {
		return c.Picture(c.Roster.Photo(c, c.Actor, c.Slug(), c.ID()))
	})
}

func showFamily(c *page.Context) error {
	children, err := c.Roster.OwnChildren(c, c.Actor, c.Slug())
	if err != nil {
		return err
	}
	requests, err := c.Joining.OwnRequests(c, c.Actor)
	if err != nil {
		return err
	}
	coming, err := c.Trips.Coming(c, c.Actor, c.Slug(), false)
	if err != nil {
		return err
	}
	withheld, err := c.Joining.WithholdsContacts(c, c.Actor, c.Slug())
	if err != nil {
		return err
	}
	waiting := slices.DeleteFunc(requests, func(r joining.OwnRequest) bool {
		return r.Organization.Slug != c.Slug() || r.Status != joining.Pending
	})
	return c.Render(familyPage(children, coming, waiting, withheld))
}

func confirmSharing(c *page.Context) error {
	withheld, err := c.Joining.WithholdsContacts(c, c.Actor, c.Slug())
	if err != nil {
		return err
	}
	if !withheld {
		return c.Finish(nil, c.OrgPath(root), ui.T(c, "Your leaders already have your contact details."))
	}
	return c.Render(ui.Confirm(ui.Confirmation{
		Title: "Share your contact details with " + c.Standing.Org.Name + "?",
		Consequence: "Every leader will see your email, phone, home address and emergency contact. " +
			"That includes your child’s other guardian. You cannot take this back.",
		Button: "Share them",
		Back:   c.OrgPath(root),
	}))
}

func shareContacts(c *page.Context) error {
	err := c.Joining.ShareContacts(c, c.Actor, c.Slug())
	return c.Finish(err, c.OrgPath(root), "Your leaders now have your contact details.")
}

func askForChild(c *page.Context) error {
	_, err := c.Joining.AskForChildren(c, c.Actor, c.Slug(), ui.Lines(c.Field("children")), c.Field("message"))
	return c.Finish(err, c.OrgPath(root), "A leader will confirm them, and you will be told.")
}

func showChild(c *page.Context) error {
	child, err := c.Roster.Get(c, c.Actor, c.Slug(), c.ID())
	if err != nil {
		return err
	}
	return c.Render(childPage(child.Person))
}

func saveChild(c *page.Context) error {
	child, err := c.Roster.Get(c, c.Actor, c.Slug(), c.ID())
	if err != nil {
		return err
	}
	// This form has only the basic fields. A guardian who is also a leader may change the others, so their values are
	// sent back unchanged, or saving would erase them.
	entry := ui.ReadEntry(c.Field)
	entry.Child = child.Child
	if c.Standing.Can(access.ManagePeople) {
		entry.Details = child.Details
	}
	_, err = c.Roster.Edit(c, c.Actor, c.Slug(), c.ID(), entry)
	return c.Finish(err, c.OrgPath(root), "Saved.")
}
