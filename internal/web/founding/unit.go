package founding

import (
	"muster/internal/core/org"
	"muster/internal/feature/founding"
	"muster/internal/feature/joining"
	"muster/internal/infra/fault"
	"muster/internal/infra/input"
	webjoining "muster/internal/web/joining"
	"muster/internal/web/page"
	"muster/internal/web/ui"
)

func unitRoutes(welcome page.Area) {
	welcome.Form("/new-unit", showNewUnit, proposeUnit)
	welcome.Get("/councils", suggestCouncils)
	welcome.Get("/proposals/{id}", withProposal(showProposal))
	welcome.Get("/proposals/{id}/status",
		withProposal(func(c *page.Context, r founding.OrgRequest) error { return c.JSON(r.Receipt) }))
	welcome.Form("/proposals/{id}/withdraw", withProposal(confirmWithdrawProposal), func(c *page.Context) error {
		return c.Finish(c.Founding.WithdrawOrgRequest(c, c.Actor, c.ID()), "/welcome", "Your request was withdrawn.")
	})
}

func proposalPath(r joining.Receipt) string { return "/welcome/proposals/" + r.ID.String() }

func readUnit(c *page.Context) founding.NewUnit {
	return founding.NewUnit{
		Program:        c.Field("program"),
		Council:        c.Field("council"),
		District:       c.Field("district"),
		Number:         c.Field("number"),
		Location:       c.Field("location"),
		TimeZone:       c.Field("time_zone"),
		AllowDuplicate: c.Checked("allow_duplicate"),
	}
}

func showNewUnit(c *page.Context) (err error) {
	if err := c.Actor.RequireVerified(); err != nil {
		return err
	}
	var namesake org.DuplicateUnit
	if c.Problem != nil && c.Problem.Code == fault.Conflict {
		namesake, err = c.Founding.Namesake(c, c.Actor, readUnit(c))
		if err != nil {
			return err
		}
	}
	return c.Render(newUnitPage(input.Printable(c.Query("program")), namesake))
}

func proposeUnit(c *page.Context) error {
	receipt, err := c.Founding.ProposeUnit(c, c.Actor, readUnit(c))
	return c.Finish(fault.Rename(err, "organization_id", "program"), proposalPath(receipt), "")
}

func suggestCouncils(c *page.Context) error {
	names, err := c.Orgs.Councils(c, c.Query("program"))
	if err != nil && !fault.Is(err, fault.Invalid) {
		return err
	}
	return webjoining.SuggestNames(c, names)
}

func withProposal(h func(*page.Context, founding.OrgRequest) error) page.Handler {
	return func(c *page.Context) error {
		r, err := c.Founding.OwnOrgRequest(c, c.Actor, c.ID())
		if err != nil {
			return err
		}
		return h(c, r)
	}
}

func showProposal(c *page.Context, r founding.OrgRequest) error {
	if _, member := c.Actor.Membership(r.Slug); member {
		return c.Finish(nil, c.HomeIn(r.Slug), r.Proposal.Name+" was verified, and you are its first leader.")
	}
	tasks, err := c.ToDo.Own(c, c.Actor)
	if err != nil || (r.Status != joining.Pending && r.Status != joining.Rejected) {
		return c.Finish(err, "/welcome", "")
	}
	return c.Render(webjoining.WaitingPage(r.Status, "Awaiting verification", ProposalCard(r), tasks))
}

func confirmWithdrawProposal(c *page.Context, r founding.OrgRequest) error {
	return c.Render(ui.Confirm(ui.Confirmation{
		Title:       "Withdraw your request?",
		Consequence: r.Proposal.Name + " will not be created. You can ask again later.",
		Button:      "Withdraw request",
		Back:        proposalPath(r.Receipt),
	}))
}
