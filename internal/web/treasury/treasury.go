// Package treasury is the pages about money, for families and for treasurers.
package treasury

import (
	"cmp"
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/roster"
	"muster/internal/feature/card"
	"muster/internal/feature/ledger"
	"muster/internal/infra/fault"
	"muster/internal/infra/input"
	"muster/internal/infra/money"
	"muster/internal/web/page"
	"muster/internal/web/ui"
)

const (
	root       = "/payments"
	leaderRoot = ledger.TreasuryPath
)

// Routes adds the area's pages.
func Routes(r *page.Router) {
	families := r.Org(access.Belong).Under(root)
	families.Get("", showFamily)
	families.Get("/{id}", page.View(account, statementPage))
	families.Get("/{id}/entries/{part}", page.View(line, entryPage))
	families.Form("/{id}/report", showReport, report)

	treasurers := r.Org(access.ManageMoney).Under(leaderRoot)
	treasurers.Get("", showOverview)
	treasurers.Post("/open", func(c *page.Context) error {
		person, err := c.PickPerson("person", roster.AnyAge)
		return c.Finish(err, c.OrgPath(statementPath(person)), "")
	}, showOverview)
	treasurers.Get("/entries.csv", func(c *page.Context) error {
		content, err := c.Ledger.Export(c, c.Actor, c.Slug())
		if err != nil {
			return err
		}
		return c.Download("ledger.csv", "text/csv; charset=utf-8", content)
	})
	treasurers.Post("/remind", func(c *page.Context) error {
		sent, err := c.Ledger.Remind(c, c.Actor, c.Slug())
		return c.Finish(err, c.OrgPath(leaderRoot), ui.Count(sent.People, "person has", "people have")+" something due within a week. The adults with accounts were reminded.")
	}, showOverview)
	treasurers.Post("/decisions/{id}", func(c *page.Context) error {
		return c.Finish(c.Ledger.Decide(c, c.Actor, c.Slug(), c.ID(), ledger.Verdict{Apply: c.Checked("apply")}), c.OrgPath(leaderRoot), "Decided.")
	}, nil)
	treasurers.Form("/settings", page.View(settings, settingsPage), saveSettings)
	treasurers.Form("/dues", showDues, chargeDues)
	treasurers.Form("/accounts/{id}", showPosting, post)
}

func statementPath(person uuid.UUID) string { return root + "/" + person.String() }

func settings(c *page.Context) (ledger.Settings, error) {
	return c.Ledger.Settings(c, c.Actor, c.Slug())
}
func account(c *page.Context) (ledger.Account, error) {
	return c.Ledger.Account(c, c.Actor, c.Slug(), c.ID())
}

// entryOf is an entry with its account.
type entryOf struct {
	ledger.Entry
	account ledger.Account
}

func line(c *page.Context) (entryOf, error) {
	a, accountErr := account(c)
	e, err := a.Entry(c.Part())
	return entryOf{e, a}, fault.Join(accountErr, err)
}

func showFamily(c *page.Context) error {
	set, setErr := settings(c)
	waiting, waitingErr := c.Ledger.Decisions(c, c.Actor, c.Slug())
	offer, offerErr := c.Cards.Offer(c, c.Actor, c.Slug())
	accounts, err := c.Ledger.Family(c, c.Actor, c.Slug())
	if err := errors.Join(setErr, waitingErr, offerErr, err); err != nil {
		return err
	}
	return c.Render(familyPage(accounts, waiting, set, offer))
}

func showReport(c *page.Context) error {
	set, setErr := settings(c)
	a, err := account(c)
	if err := errors.Join(setErr, err); err != nil {
		return err
	}
	return c.Render(reportPage(a, set))
}

func report(c *page.Context) error {
	a, err := account(c)
	if err == nil {
		err = c.Ledger.Report(c, c.Actor, c.Slug(), c.ID(), ledger.Report{Amount: money.Parse(c.Field("amount"), a.Currency), Method: c.Field("method"), Description: c.Field("description")})
	}
	return c.Finish(err, c.OrgPath(root), "Thank you. It counts once a treasurer confirms it.")
}

func showOverview(c *page.Context) error {
	waiting, waitingErr := c.Ledger.Decisions(c, c.Actor, c.Slug())
	o, err := c.Ledger.Overview(c, c.Actor, c.Slug())
	if err := errors.Join(waitingErr, err); err != nil {
		return err
	}
	// Those who have owed longest come first.
	slices.SortStableFunc(o.People, func(x, y ledger.Standing) int { return cmp.Compare(cmp.Or(x.DueOn, "never"), cmp.Or(y.DueOn, "never")) })
	return c.Render(overviewPage(o, waiting))
}

func saveSettings(c *page.Context) error {
	return c.Finish(c.Ledger.SaveSettings(c, c.Actor, c.Slug(), ledger.Settings{
		Currency: c.Field("currency"), Deposit: money.Parse(c.Field("deposit"), c.Field("currency")), Instalments: c.Number("instalments"),
		Methods: c.R.PostForm["methods"], Instructions: c.Field("instructions"), Sales: c.Checked("sales"),
	}), c.OrgPath(leaderRoot), "The settings were saved.")
}

func showDues(c *page.Context) error {
	groups, err := c.Groups.List(c, c.Actor, c.Slug())
	if err != nil {
		return err
	}
	return c.Render(duesPage(groups))
}

func chargeDues(c *page.Context) error {
	set, err := settings(c)
	if err != nil {
		return err
	}
	dues := ledger.Dues{
		Description: c.Field("description"), Amount: money.Parse(c.Field("amount"), set.Currency), DueOn: c.Field("due_on"),
		GroupID: input.OptionalID(c.Field("group_id")), Only: roster.Age(c.Field("only")), Commit: c.Checked("commit"),
	}
	charged, err := c.Ledger.ChargeDues(c, c.Actor, c.Slug(), dues)
	if err == nil && !dues.Commit && len(charged.People) == 0 {
		return fault.New(fault.Conflict, "Nobody would be charged: %s.", ui.Either(charged.Skipped > 0, "they all have a charge of that name already", "nobody fits that choice"))
	}
	if err == nil && !dues.Commit {
		return c.Render(previewPage(dues, charged, c.Field))
	}
	return c.Finish(err, c.OrgPath(leaderRoot), ui.Count(len(charged.People), "person was", "people were")+" charged.")
}

var postingTitles = map[ledger.Kind]string{
	ledger.Payment: "Record a payment", ledger.Charge: "Add a charge", ledger.Credit: "Add fundraising credit",
	ledger.Discount: "Give a discount", ledger.Scholarship: "Give a scholarship", ledger.Refund: "Refund", ledger.Reversal: "Reverse it",
}

func postingPath(person uuid.UUID, kind ledger.Kind, parent string) string {
	return leaderRoot + "/accounts/" + person.String() + "?kind=" + string(kind) + ui.Either(parent != "", "&entry="+parent, "")
}

func kindAsked(c *page.Context) ledger.Kind {
	kind := ledger.Kind(c.Query("kind"))
	return ui.Either(postingTitles[kind] != "", kind, ledger.Payment)
}

func showPosting(c *page.Context) error {
	a, err := account(c)
	if err != nil {
		return err
	}
	parent, _ := a.Entry(input.ID(c.Query("entry"))) // the use case refuses a missing one
	return c.Render(postingPage(a, kindAsked(c), parent))
}

func post(c *page.Context) error {
	a, err := account(c)
	p := ledger.Posting{
		Kind: kindAsked(c), ParentID: input.OptionalID(c.Query("entry")), Amount: money.Parse(c.Field("amount"), a.Currency),
		Description: c.Field("description"), Method: c.Field("method"), DueOn: c.Field("due_on"),
	}
	if parent, _ := a.Entry(p.ParentID); parent.Online() && p.Kind == ledger.Refund {
		sent, err := c.Cards.Refund(c, c.Actor, c.Slug(), c.ID(), card.Refund{PaymentID: parent.ID, Amount: p.Amount})
		return c.Finish(err, c.OrgPath(statementPath(c.ID())), ui.Either(sent.Confirmed, "Stripe is sending it back.", "Stripe has not answered yet. Muster keeps asking, and the refund shows here once it is made."))
	}
	if digits, isPercent := strings.CutSuffix(strings.TrimSpace(c.Field("amount")), "%"); isPercent {
		percent, _ := strconv.ParseInt(strings.TrimSpace(digits), 10, 32) // 0 is refused as no amount
		p.Amount, p.Percent = 0, int32(percent)
	}
	if err == nil {
		_, err = c.Ledger.Post(c, c.Actor, c.Slug(), c.ID(), p)
	}
	return c.Finish(err, c.OrgPath(statementPath(c.ID())), "It is in the ledger.")
}
