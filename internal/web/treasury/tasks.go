package treasury

import (
	"errors"
	"slices"

	"muster/internal/core/access"
	"muster/internal/feature/ledger"
	"muster/internal/infra/money"
	"muster/internal/web/page"
	"muster/internal/web/ui"
)

// Tasks are a family's next payments, less what they have sent that does not count yet.
func Tasks(c *page.Context, actor access.Actor, place access.Place) (tasks []ui.Task, err error) {
	accounts, err := c.Ledger.Family(c, actor, place.Slug)
	if accounts = slices.DeleteFunc(accounts, func(a ledger.Account) bool { return a.Next().Unpaid == 0 }); len(accounts) == 0 {
		return nil, err
	}
	waiting, waitingErr := c.Ledger.Decisions(c, actor, place.Slug)
	offer, offerErr := c.Cards.Offer(c, actor, place.Slug)
	for _, a := range accounts {
		sent := ledger.Reported(waiting, a.PersonID) + offer.ClearingFor(a.PersonID)
		for _, due := range a.Unpaid() {
			if sent -= due.Unpaid; sent < 0 {
				tasks = append(tasks, ui.Task{
					Label: "Pay " + money.Format(-sent, a.Currency) + " for " + due.Description, Hint: a.Name + " · due " + ui.Date(due.On),
					Href: place.Path(root), Overdue: due.On < place.Today(c.Clock.Now()),
				})
				break
			}
		}
	}
	return tasks, errors.Join(err, waitingErr, offerErr)
}
