package rosters

import (
	"github.com/google/uuid"

	"muster/internal/core/roster"
	"muster/internal/feature/duplicate"
	"muster/internal/web/page"
)

const takePrefix = "take_"

func pairPath(id, other uuid.UUID) string {
	return duplicatesPath + "/" + id.String() + "/" + other.String()
}

func duplicateRoutes(leaders page.Area) {
	list := func(c *page.Context) ([]duplicate.Pair, error) { return c.Duplicates.List(c, c.Actor, c.Slug()) }
	person := func(c *page.Context) (roster.Record, error) { return c.Roster.Get(c, c.Actor, c.Slug(), c.ID()) }
	leaders.Get(duplicatesPath, page.View(list, duplicatesPage))
	leaders.Form(duplicatesPath+"/{id}/{part}", page.View(compare, mergePage), merge)
	leaders.Post(duplicatesPath+"/{id}/{part}/dismiss", func(c *page.Context) error {
		return c.Finish(c.Duplicates.Dismiss(c, c.Actor, c.Slug(), c.ID(), c.Part()), c.OrgPath(duplicatesPath), "They stay two people, and will not be suggested again.")
	}, nil)
	leaders.Form(peoplePath+"/{id}/merge", page.View(person, pickOtherPage), func(c *page.Context) error {
		other, err := c.PickPerson("other", roster.AnyAge)
		if err == nil {
			_, err = c.Roster.Compare(c, c.Actor, c.Slug(), c.ID(), other)
		}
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
	var m roster.Merger
	for _, part := range both.Parts {
		if c.Field(takePrefix+part.Key) == "other" {
			m.Take = append(m.Take, part.Key)
		}
	}
	err = c.Roster.Merge(c, c.Actor, c.Slug(), c.ID(), c.Part(), m)
	return c.Finish(err, c.OrgPath(peoplePath+"/"+c.ID().String()), "The two records are now one.")
}
