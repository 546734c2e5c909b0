package safety

import (
	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/roster"
	"muster/internal/feature/safety"
	"muster/internal/infra/input"
	"muster/internal/infra/paging"
	"muster/internal/web/page"
	"muster/internal/web/ui"
)

func clearanceRoutes(r *page.Router) {
	recorders := r.Org(access.RecordClearances)
	managers := r.Org(safety.ManageClearances).Under(root)
	recorders.Get(root, showHolders)
	recorders.Post(root+"/open", func(c *page.Context) error {
		person, err := c.PickPerson("person", roster.Adults)
		return c.Finish(err, c.OrgPath(safety.HolderPath(person)), "")
	}, showHolders)
	managers.Get("/network", page.View(func(c *page.Context) (paging.Page[safety.Compliance], error) {
		return c.Safety.Compliance(c, c.Actor, c.Slug(), c.List())
	}, compliancePage))
	managers.Form("/types/new", showType, saveType)
	managers.Form("/types/{id}/edit", showType, saveType)
	managers.Form("/types/{id}/delete", confirmDeleteType, func(c *page.Context) error {
		err := c.Safety.DeleteType(c, c.Actor, c.Slug(), c.ID())
		return c.Finish(err, c.OrgPath(root), "It is no longer asked for.")
	})

	const person = "/people/{id}/clearances"
	r.Org(access.Enter).Get(person, showHolder)
	recorders.Post(person, func(c *page.Context) error {
		record := safety.ClearanceDates{
			TypeID:      input.ID(c.Field("type_id")),
			CompletedOn: c.Field("completed_on"),
			ExpiresOn:   c.Field("expires_on"),
		}
		err := c.Safety.Record(c, c.Actor, c.Slug(), c.ID(), record)
		return c.Finish(err, c.OrgPath(safety.HolderPath(c.ID())), "It is recorded.")
	}, showHolder)
	recorders.Form(person+"/{part}/delete", confirmRemoveRecord, func(c *page.Context) error {
		err := c.Safety.RemoveRecord(c, c.Actor, c.Slug(), c.ID(), c.Part())
		return c.Finish(err, c.OrgPath(safety.HolderPath(c.ID())), "The record was removed.")
	})
}

func showHolders(c *page.Context) error {
	types, err := c.Safety.Types(c, c.Actor, c.Slug())
	if err != nil {
		return err
	}
	holders, err := c.Safety.Holders(c, c.Actor, c.Slug())
	if err != nil {
		return err
	}
	unmet, err := unmetByViewer(c)
	if err != nil {
		return err
	}
	return c.Render(holdersPage(types, holders, unmet))
}

func showHolder(c *page.Context) error {
	h, err := c.Safety.Holder(c, c.Actor, c.Slug(), c.ID())
	if err != nil {
		return err
	}
	if h.ID == c.Standing.PersonID {
		return c.Render(holderPage(h, nil))
	}
	unmet, err := unmetByViewer(c)
	if err != nil {
		return err
	}
	return c.Render(holderPage(h, unmet.CheckRecord()))
}

func unmetByViewer(c *page.Context) (safety.UnmetClearances, error) {
	return c.Safety.UnmetClearances(c, c.Actor, c.Slug())
}

func chosenType(c *page.Context) (access.ClearanceType, error) {
	types, err := c.Safety.Types(c, c.Actor, c.Slug())
	if err != nil {
		return access.ClearanceType{}, err
	}
	t, err := safety.FindType(types, c.ID())
	return t, err
}

// noticeDays is how long a new clearance gives people to get one, unless its author changes that.
const noticeDays = 30

func showType(c *page.Context) error {
	roles, err := c.Roster.Roles(c, c.Actor, c.Slug())
	if err != nil {
		return err
	}
	if c.OptionalID() == uuid.Nil {
		rule := access.ClearanceRule{
			Roles:        []string{access.AllLeaders},
			RequiredFrom: c.Standing.Org.Today(c.Clock.Now().AddDate(0, 0, noticeDays)),
			Below:        true,
		}
		return c.Render(typePage(access.ClearanceType{ClearanceRule: rule}, roles, false))
	}
	t, err := chosenType(c)
	if err != nil {
		return err
	}
	unmet, err := unmetByViewer(c)
	if err != nil {
		return err
	}
	return c.Render(typePage(t, roles, unmet.CheckLoosen(t) != nil))
}

func saveType(c *page.Context) error {
	rule := access.ClearanceRule{
		Name:         c.Field("name"),
		Roles:        c.R.PostForm["roles"],
		RequiredFrom: c.Field("required_from"),
		Below:        c.Checked("below"),
	}
	_, err := c.Safety.SaveType(c, c.Actor, c.Slug(), c.OptionalID(), rule)
	return c.Finish(err, c.OrgPath(root), "Saved. Those who need it are told within the hour.")
}

func confirmDeleteType(c *page.Context) error {
	t, err := chosenType(c)
	if err != nil {
		return err
	}
	unmet, err := unmetByViewer(c)
	if err != nil {
		return err
	}
	if err := unmet.CheckLoosen(t); err != nil {
		return err
	}
	return c.Render(ui.Confirm(ui.Confirmation{
		Title:       "Stop asking for “" + t.Name + "”?",
		Consequence: "Its records are lost, and anyone who lacks it can see children again.",
		Button:      "Delete",
		Back:        c.OrgPath(root),
	}))
}

func confirmRemoveRecord(c *page.Context) error {
	h, err := c.Safety.Holder(c, c.Actor, c.Slug(), c.ID())
	if err != nil {
		return err
	}
	return c.Render(ui.Confirm(ui.Confirmation{
		Title: "Remove this record?",
		Consequence: h.Name + " is told. " +
			"If they need it and have no other, they lose access to other people’s children at once.",
		Button: "Remove",
		Back:   c.OrgPath(safety.HolderPath(h.ID)),
	}))
}
