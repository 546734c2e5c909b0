package roster

import (
	"slices"

	"muster/internal/core/access"
	"muster/internal/core/roster"
	"muster/internal/web/page"
	"muster/internal/web/paths"
	"muster/internal/web/ui"
)

func fieldRoutes(r *page.Router) {
	admins := r.Org(access.ManageSettings).Under(paths.CustomFields)
	admins.Form("", page.View(listFields, fieldsPage), saveField)
	admins.Form("/{id}",
		withField(func(c *page.Context, f roster.Field) error { return c.Render(renameFieldPage(f)) }), saveField)
	admins.Form("/{id}/delete", withField(confirmDeleteField), func(c *page.Context) error {
		err := c.Roster.DeleteField(c, c.Actor, c.Slug(), c.ID())
		return c.Finish(err, c.OrgPath(paths.CustomFields), "The field is deleted.")
	})
	r.Org(access.ManagePeople).Form(paths.People+"/{id}/fields",
		page.WithPerson(func(c *page.Context, p roster.Record) error {
			return c.Render(valuesPage(p, c.PersonPath()))
		}),
		page.WithPerson(saveValues))
}

func listFields(c *page.Context) ([]roster.Field, error) {
	return c.Roster.Fields(c, c.Actor, c.Slug())
}

func withField(h func(*page.Context, roster.Field) error) page.Handler {
	return func(c *page.Context) error {
		fields, err := listFields(c)
		if err != nil {
			return err
		}
		if at := slices.IndexFunc(fields, func(f roster.Field) bool { return f.ID == c.ID() }); at >= 0 {
			return h(c, fields[at])
		}
		return page.ErrNoPage
	}
}

func saveField(c *page.Context) error {
	_, err := c.Roster.SaveField(c, c.Actor, c.Slug(), c.OptionalID(), roster.FieldDraft{Name: c.Field("name")})
	return c.Finish(err, c.OrgPath(paths.CustomFields), "The field is saved.")
}

func confirmDeleteField(c *page.Context, f roster.Field) error {
	return c.Render(ui.Confirm(ui.Confirmation{
		Title:       "Delete “" + f.Name + "”?",
		Consequence: "What everyone’s record holds in this field is deleted with it. This cannot be undone.",
		Button:      "Delete field",
		Back:        c.OrgPath(paths.CustomFields),
	}))
}

func saveValues(c *page.Context, p roster.Record) error {
	values := map[string]string{}
	for _, f := range p.Fields {
		// A field that was added after the form was drawn keeps what it holds.
		values[f.ID.String()] = f.Value
		if c.R.PostForm.Has(f.ID.String()) {
			values[f.ID.String()] = c.Field(f.ID.String())
		}
	}
	err := c.Roster.SetValues(c, c.Actor, c.Slug(), p.ID, roster.Values{Values: values})
	return c.Finish(err, c.PersonPath(), "Saved.")
}
