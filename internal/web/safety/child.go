package safety

import (
	"muster/internal/core/access"
	"muster/internal/feature/safety"
	"muster/internal/infra/input"
	"muster/internal/infra/paging"
	"muster/internal/web/page"
	"muster/internal/web/privacy"
	"muster/internal/web/ui"
)

const childPattern = "/people/{id}/privacy"

func childRoutes(r *page.Router) {
	r.Org(access.MovePeople).
		Get(root+"/consents", page.View(func(c *page.Context) (paging.Page[safety.ConsentSummary], error) {
			return c.Safety.ConsentSummaries(c, c.Actor, c.Slug(), c.List())
		}, consentsPage))

	family := r.FamilyRights().Under(childPattern)
	family.Get("", showChild)
	privacy.ErasureRoutes(family.Under("/delete"), showChild)
	family.Get("/form", page.View(child, formPage))
	family.Form("/sign-in", page.View(child, agreePage), func(c *page.Context) error {
		err := c.Safety.Agree(c, c.Actor, c.Slug(), c.ID(), safety.Agreement{Version: c.Field("version")})
		return c.Finish(err,
			childPath(c),
			ui.Either(c.Notify.SendsMail(),
				"We have emailed you a link. Open it to confirm.",
				"This site sends no mail. Ask the people who run it for your link, which is in their outbox."))
	})
	family.Form("/confirm/{token}", page.View(child, confirmPage), func(c *page.Context) error {
		err := c.Safety.Confirm(c, c.Actor, c.Slug(), c.ID(), safety.Confirmation{Token: c.Token()})
		return c.Finish(err,
			c.OrgPath("/people/"+c.ID().String()+"/sign-in"),
			"Your consent is recorded. Now choose their username and password.")
	})
	family.Form("/withdraw", page.View(child, withdrawPage), func(c *page.Context) error {
		w := safety.Withdrawal{OnlySharing: c.Query("only") != ""}
		return c.Finish(c.Safety.Withdraw(c, c.Actor, c.Slug(), c.ID(), w), childPath(c), "Consent is withdrawn.")
	})
	r.Org(access.ManagePeople).
		Form(childPattern+"/sharing", page.View(child, recordFormPage), func(c *page.Context) error {
			form := safety.SignedForm{GuardianID: input.ID(c.Field("guardian_id")), SignedOn: c.Field("signed_on")}
			err := c.Safety.RecordForm(c, c.Actor, c.Slug(), c.ID(), form)
			return c.Finish(err, childPath(c), "It is recorded. Keep the paper form.")
		})
}

func childPath(c *page.Context) string { return c.OrgPath(safety.ChildPath(c.ID())) }

func child(c *page.Context) (safety.Child, error) {
	return c.Safety.Child(c, c.Actor, c.Slug(), c.ID())
}

func showChild(c *page.Context) error {
	shown, err := privacy.LoadChildData(c)
	if err != nil {
		return err
	}
	if !shown.Own && !c.Standing.Can(access.ViewAudit) {
		return c.Render(childPage(shown, nil))
	}
	looks, err := c.Safety.Looks(c, c.Actor, c.Slug(), c.ID(), paging.Query{After: c.Query("after"), Limit: 15})
	if err != nil {
		return err
	}
	return c.Render(childPage(shown, &looks))
}
