// Package duplicate is the pages for finding and merging two records of one person.
package duplicate

import (
	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/roster"
	"muster/internal/feature/duplicate"
	"muster/internal/web/page"
	"muster/internal/web/paths"
)

const takePrefix = "take_"

func pairPath(id, other uuid.UUID) string {
	return paths.Duplicates + "/" + id.String() + "/" + other.String()
}

// Routes adds the area's pages.
func Routes(r *page.Router) {
	leaders := r.Org(access.MovePeople)
	list := func(c *page.Context) ([]duplicate.Pair, error) { return c.Duplicates.List(c, c.Actor, c.Slug()) }
	person := func(c *page.Context) (roster.Record, error) { return c.Roster.Get(c, c.Actor, c.Slug(), c.ID()) }
	leaders.Get(paths.Duplicates, page.View(list, duplicatesPage))
	leaders.Form(paths.Duplicates+"/{id}/{part}", page.View(compare, mergePage), merge)
	leaders.Post(paths.Duplicates+"/{id}/{part}/dismiss", func(c *page.Context) error {
		err := c.Duplicates.Dismiss(c, c.Actor, c.Slug(), c.ID(), c.Part())
		return c.Finish(err, c.OrgPath(paths.Duplicates), "They stay two people, and will not be suggested again.")
	}, nil)
	leaders.Form(paths.People+"/{id}/merge", page.View(person, pickOtherPage), func(c *page.Context) error {
		other, err := c.PickPerson("other", roster.AnyAge)
		if err != nil {
			return err
		}
		_, err = c.Roster.Compare(c, c.Actor, c.Slug(), c.ID(), other)
		if err != nil {
			return err
		}
		return c.Redirect(c.OrgPath(pairPath(c.ID(), other)))
	})
}

func compare(c *page.Context) (roster.Comparison, error) {
	return c.Roster.Compare(c, c.Actor, c.Slug(), c.ID(), c.Part())
}

func merge(c *page.Context) error {
	both, err := compare(c)
	if err != nil {
		return err
	}
	var m roster.MergeChoices
	for _, part := range both.Parts {
		if c.Field(takePrefix+part.Key) == "other" {
			m.Take = append(m.Take, part.Key)
		}
	}
	err = c.Roster.Merge(c, c.Actor, c.Slug(), c.ID(), c.Part(), m)
	return c.Finish(err, c.OrgPath(paths.People+"/"+c.ID().String()), "The two records are now one.")
}
