// Package memory is the gallery, and the pages for sharing and moderating what is in it.
package memory

import (
	"strconv"

	"muster/internal/core/access"
	"muster/internal/feature/memory"
	"muster/internal/infra/paging"
	"muster/internal/web/page"
	"muster/internal/web/ui"
)

const root = "/memories"

// Routes adds the area's pages.
func Routes(r *page.Router) {
	members := r.Org(access.Belong).Under(root)
	members.Get("", list(memory.Approved))
	members.Get("/waiting", list(memory.Pending))
	members.Get("/declined", list(memory.Declined))
	members.WithUploadLimit(memory.MaxBytes/2).Form("/new", page.Show(newPage()), submit)
	members.Get("/{id}", page.View(get, memoryPage))
	members.Get("/{id}/photos/{number}", func(c *page.Context) error {
		number, _ := strconv.Atoi(c.R.PathValue("number")) // a non-number is 0, which names no photo
		return c.Picture(c.Memories.Photo(c, c.Actor, c.Slug(), c.ID(), number, c.Query("small") != ""))
	})
	members.Form("/{id}/delete", page.View(get, deletePage), func(c *page.Context) error {
		return c.Finish(c.Memories.Delete(c, c.Actor, c.Slug(), c.ID()), c.OrgPath(root), "The memory was deleted.")
	})
	moderators := r.Org(memory.ModerateMemories).Under(root + "/{id}")
	moderators.Post("/approve", moderate(memory.Approved, "Approved. It is in the gallery."), nil)
	moderators.Form("/decline", page.View(get, declinePage), moderate(memory.Declined, "Declined."))
}

func list(status memory.Status) page.Handler {
	return page.View(func(c *page.Context) (memoryList, error) {
		found, err := c.Memories.List(c, c.Actor, c.Slug(), status, paging.Query{After: c.Query("after"), Limit: 24})
		return memoryList{Page: found, status: status}, err
	}, listPage)
}

type memoryList struct {
	paging.Page[memory.Memory]
	status memory.Status
}

func get(c *page.Context) (memory.Memory, error) { return c.Memories.Get(c, c.Actor, c.Slug(), c.ID()) }

func submit(c *page.Context) error {
	photos, err := c.Uploads("photos")
	if err != nil {
		return err
	}
	m, err := c.Memories.Submit(c, c.Actor, c.Slug(), memory.Draft{Text: c.Field("text"), Photos: photos})
	return c.Finish(err,
		c.OrgPath(root+"/"+m.ID.String()),
		ui.Either(
			c.Standing.Can(memory.ModerateMemories),
			"Saved. Approve it to put it in the gallery.",
			"Thank you! A leader will look at it before anyone else sees it.",
		))
}

func moderate(status memory.Status, message string) page.Handler {
	return func(c *page.Context) error {
		err := c.Memories.Moderate(c, c.Actor, c.Slug(), c.ID(), memory.Verdict{
			Status: status,
			Reason: c.Field("reason"),
		})
		return c.Finish(err, c.OrgPath(root+"/waiting"), message)
	}
}
