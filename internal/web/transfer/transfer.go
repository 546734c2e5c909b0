// Package transfer is the pages for an account's several organizations, and for transfers.
package transfer

import (
	"github.com/a-h/templ"

	"muster/internal/core/access"
	"muster/internal/feature/transfer"
	"muster/internal/infra/fault"
	"muster/internal/infra/paging"
	"muster/internal/web/page"
	"muster/internal/web/ui"
)

const (
	ownPath = "/profile/organizations"
	orgPath = "/admin-portal/transfers"
)

// Routes adds the area's pages.
func Routes(r *page.Router) {
	viewpointRoutes(r.SignedIn().Under(ownPath), organizationsPage)
	viewpointRoutes(r.Org(access.MovePeople).Under(orgPath), queuePage)
	viewpointRoutes(r.Platform().Under("/transfers"), queuePage)
	r.SignedIn().Post(ownPath+"/primary", func(c *page.Context) error {
		return c.Finish(c.Accounts.SetPrimary(c, c.Actor, c.Field("slug")), ownPath, "It now opens first.")
	}, nil)
	r.Org(access.Belong).Form("/transfer/{id}", showStart, start)
	r.Org(access.MovePeople).Form(orgPath+"/call", page.Show(transferInPage()), func(c *page.Context) error {
		_, err := c.Transfers.StartIncoming(c, c.Actor, c.Slug(), transfer.IncomingRequest{
			From:   c.PickOrg("from"),
			Email:  c.Field("email"),
			Family: c.Checked("family"),
		})
		return c.Finish(err, c.OrgPath(orgPath), "If they belong there, they have been asked.")
	})
}

// viewpointOf tells from the address whether a family, an organization or the platform is looking at transfers. It also
// returns the address of their list.
func viewpointOf(c *page.Context) (d transfer.Viewpoint, home string) {
	d = transfer.Viewpoint{Slug: c.Slug(), Platform: c.InConsole()}
	return d, ui.Either(d.Platform, "/admin/transfers", ui.Either(d.Slug != "", c.OrgPath(orgPath), ownPath))
}

func viewpointRoutes(area page.Area, view func(string, paging.Page[transfer.Transfer]) templ.Component) {
	list := func(c *page.Context) error {
		d, home := viewpointOf(c)
		transfers, err := c.Transfers.List(c, c.Actor, d, c.List())
		if err != nil {
			return err
		}
		return c.Render(view(home, transfers))
	}
	area.Get("", list)
	area.Form("/{id}/agree", showOne(agreePage), func(c *page.Context) error {
		d, home := viewpointOf(c)
		t, err := c.Transfers.Agree(c, c.Actor, d, c.ID())
		return c.Finish(err, home, outcome(t))
	})
	area.Form("/{id}/stop", showOne(stopPage), func(c *page.Context) error {
		d, home := viewpointOf(c)
		t, err := c.Transfers.Stop(c, c.Actor, d, c.ID(), c.Field("reason"))
		return c.Finish(err, home, outcome(t))
	})
}

func showOne(view func(string, transfer.Transfer) templ.Component) page.Handler {
	return func(c *page.Context) error {
		d, home := viewpointOf(c)
		t, err := c.Transfers.Get(c, c.Actor, d, c.ID())
		if err != nil {
			return err
		}
		return c.Render(view(home, t))
	}
}

func outcome(t transfer.Transfer) string {
	return ui.Either(
		t.Status == transfer.Pending,
		"The transfer is waiting for the others to agree.",
		"The transfer is "+string(t.Status)+".",
	)
}

func showStart(c *page.Context) error {
	family, err := c.Transfers.Candidates(c, c.Actor, c.Slug(), c.ID())
	if err != nil {
		return err
	}
	return c.Render(startPage(family, c.ID()))
}

// start shows the preview first, whose button sends the same choices again as confirmed.
func start(c *page.Context) error {
	request := transfer.Request{To: c.PickOrg("to"), People: c.IDs("people")}
	if _, err := c.Transfers.Candidates(c, c.Actor, c.Slug(), c.ID()); err != nil || len(request.People) == 0 {
		return fault.Join(err, fault.OnField(fault.Invalid, "people", "Choose who is moving."))
	}
	if !c.Checked("confirmed") {
		preview, err := c.Transfers.Preview(c, c.Actor, c.Slug(), request)
		if err != nil {
			return err
		}
		return c.Render(previewPage(preview, request))
	}
	t, err := c.Transfers.Start(c, c.Actor, c.Slug(), request)
	return c.Finish(err, ui.Either(t.StartedBy == transfer.Family, ownPath, c.OrgPath(orgPath)), outcome(t))
}
