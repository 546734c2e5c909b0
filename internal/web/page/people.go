package page

import (
	"io"
	"net/http"
	"strings"

	"github.com/google/uuid"

	"muster/internal/core/roster"
	"muster/internal/infra/fault"
	"muster/internal/infra/input"
	"muster/internal/infra/paging"
	"muster/internal/infra/secret"
	"muster/internal/web/ui"
)

// Suggestion is one option under a ui.Suggest field.
type Suggestion struct {
	ID   string `json:"id"`
	Name string `json:"name"`
	Hint string `json:"hint"`
}

// Suggest answers a ui.Suggest field.
func (c *Context) Suggest(options []Suggestion) error { return c.JSON(paging.Whole(options)) }

// PickPerson reads a ui.PersonPicker. Without scripts there is only a typed name,
// which must be the whole name of just one person.
func (c *Context) PickPerson(field string, age roster.Age) (uuid.UUID, error) {
	if id := c.Field(field + "_id"); id != "" {
		return input.ID(id), nil
	}
	typed := input.Fold(c.Field(field))
	if typed == "" {
		return uuid.Nil, fault.OnField(fault.Invalid, field, "Search for the person by name.")
	}
	found, err := c.Roster.List(c, c.Actor, c.Slug(), paging.Query{Q: typed, Limit: 8}, age)
	if err != nil {
		return uuid.Nil, fault.Rename(err, "q", field)
	}
	var exact []uuid.UUID
	var names []string
	for _, p := range found.Items {
		if names = append(names, p.Name()); input.Fold(p.Name()) == typed || input.Fold(p.Name()+" "+p.Email) == typed {
			exact = append(exact, p.ID)
		}
	}
	switch {
	case len(exact) == 1:
		return exact[0], nil
	case len(exact) > 1:
		return uuid.Nil, fault.OnField(fault.Invalid, field, "Several people have that name. Pick one from the suggestions, or add their email address after it.")
	case len(names) > 0:
		return uuid.Nil, fault.OnField(fault.Invalid, field, "Type the whole name. Did you mean %s?", strings.Join(names, " or "))
	}
	return uuid.Nil, fault.OnField(fault.Invalid, field, "Nobody who can be chosen here has that name. Check the spelling, or add them to the roster first.")
}

// OwnTasks is the to-do list of the actor's own account.
func (c *Context) OwnTasks() ([]ui.Task, error) {
	profile, err := c.Accounts.Profile(c, c.Actor)
	tasks := []ui.Task{{Label: "Complete your profile", Hint: "A phone number and an emergency contact.", Href: "/profile", Done: profile.Complete()}}
	if c.Actor.MustVerify {
		tasks = append(tasks, ui.Task{Label: "Verify your email address", Href: "/verify-email"})
	}
	return append(tasks, ui.Task{Label: "Add a photo", Hint: "It helps leaders put a face to your name.", Href: "/profile/photo", Done: c.Actor.Photo != ""}), err
}

// Upload returns the file in a field, or nothing if none was chosen.
func (c *Context) Upload(field string) (name string, content []byte, err error) {
	file, header, err := c.R.FormFile(field)
	if err != nil {
		return "", nil, nil // the use case asks for the missing file
	}
	defer file.Close()
	content, err = io.ReadAll(file)
	return header.Filename, content, err
}

// Picture answers with a JPEG. A browser may keep it, but asks before each use,
// so that losing access loses the picture too.
func (c *Context) Picture(jpeg []byte, err error) error {
	if err != nil {
		return err
	}
	tag := `"` + secret.Hash(string(jpeg))[:32] + `"`
	c.W.Header().Set("Cache-Control", "private, no-cache")
	c.W.Header().Set("ETag", tag)
	if c.R.Header.Get("If-None-Match") == tag {
		c.W.WriteHeader(http.StatusNotModified)
		return nil
	}
	c.W.Header().Set("Content-Type", "image/jpeg")
	_, _ = c.W.Write(jpeg) // it fails only if the client has gone
	return nil
}
