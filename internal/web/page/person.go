package page

import (
	"muster/internal/core/roster"
	"muster/internal/web/paths"
)

// WithPerson gives a handler the record of the person in the address.
func WithPerson(h func(*Context, roster.Record) error) Handler {
	return func(c *Context) error {
		person, err := c.Roster.Get(c, c.Actor, c.Slug(), c.ID())
		if err != nil {
			return err
		}
		return h(c, person)
	}
}

// PersonPath is the leaders' page about the person in the address.
func (c *Context) PersonPath() string { return c.OrgPath(paths.People + "/" + c.ID().String()) }
