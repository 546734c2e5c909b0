// Package paying is the pages about cards and bank payments.
package paying

import (
	"errors"
	"io"
	"net/http"
	"slices"

	"muster/internal/core/access"
	"muster/internal/feature/card"
	"muster/internal/feature/ledger"
	"muster/internal/infra/input"
	"muster/internal/infra/money"
	"muster/internal/infra/stripeapi"
	"muster/internal/web/page"
	"muster/internal/web/ui"
)

const maxWebhookBytes = 1 << 20

// Routes adds the area's pages.
func Routes(r *page.Router) {
	r.Org(access.Belong).Form("/payments/pay", showBasket, pay)

	payer := r.SignedIn().Under(card.CheckoutPath + "{id}")
	payer.Get("", page.View(checkout, outcomePage))
	payer.Get("/go", leave)
	payer.Get("/status", func(c *page.Context) error {
		own, err := checkout(c)
		if err != nil {
			return err
		}
		return c.JSON(map[string]stripeapi.Status{"status": own.Status})
	})

	wallets := r.SignedIn().Under(card.WalletPath)
	showWallets := page.View(func(c *page.Context) ([]card.Wallet, error) { return c.Cards.Wallets(c, c.Actor) }, walletsPage)
	wallets.Get("", showWallets)
	wallets.Post("/{id}", func(c *page.Context) error {
		started, err := c.Cards.AddMethod(c, c.Actor, c.ID())
		return c.Finish(err, checkoutPath(started)+"/go", "")
	}, showWallets)
	wallets.Post("/{id}/remove", func(c *page.Context) error {
		return c.Finish(c.Cards.RemoveMethod(c, c.Actor, c.ID()), card.WalletPath, "It was removed.")
	}, showWallets)

	treasurers := r.Org(access.ManageMoney).Under(card.TreasuryPath)
	treasurers.Get("", showConnection)
	treasurers.Form("/keys", page.View(connection, keysPage), func(c *page.Context) error {
		keys := card.Keys{Key: c.Field("key"), WebhookSecret: c.Field("webhook_secret"), Banks: c.Checked("banks")}
		return c.Finish(c.Cards.Connect(c, c.Actor, c.Slug(), keys), c.OrgPath(card.TreasuryPath), "Stripe is connected. Families can pay online.")
	})
	treasurers.Post("/test", func(c *page.Context) error {
		return c.Finish(c.Cards.Test(c, c.Actor, c.Slug()), c.OrgPath(card.TreasuryPath), "Stripe accepts the key. The webhook is tested only by a payment.")
	}, showConnection)
	treasurers.Form("/disconnect", confirmDisconnect, func(c *page.Context) error {
		return c.Finish(c.Cards.Disconnect(c, c.Actor, c.Slug()), c.OrgPath(card.TreasuryPath), "Stripe was disconnected.")
	})

	r.Raw("POST "+card.WebhookPath+"{id}", func(w http.ResponseWriter, req *http.Request) {
		payload, _ := io.ReadAll(io.LimitReader(req.Body, maxWebhookBytes)) // a part of an event fails its signature
		if err := r.Cards.Webhook(req.Context(), input.ID(req.PathValue("id")), payload, req.Header.Get("Stripe-Signature")); err != nil {
			problem := r.Explain(req.Context(), req.Pattern, err)
			http.Error(w, problem.Message, problem.Code.Status())
		}
	})
}

func checkoutPath(c card.Checkout) string { return card.CheckoutPath + c.ID.String() }

func checkout(c *page.Context) (card.Checkout, error) { return c.Cards.Own(c, c.Actor, c.ID()) }

func connection(c *page.Context) (card.Connection, error) {
	return c.Cards.Connection(c, c.Actor, c.Slug())
}

// leave goes on to Stripe from a page, since the content security policy lets no form lead off this site.
func leave(c *page.Context) error {
	own, err := checkout(c)
	if err != nil || own.URL == "" {
		return c.Finish(err, checkoutPath(own), "")
	}
	c.W.Header().Set("Refresh", "0; url="+own.URL)
	return c.Render(leavingPage(own))
}

func showBasket(c *page.Context) error {
	offer, offerErr := c.Cards.Offer(c, c.Actor, c.Slug())
	waiting, waitingErr := c.Ledger.Decisions(c, c.Actor, c.Slug())
	accounts, err := c.Ledger.Family(c, c.Actor, c.Slug())
	if err := errors.Join(offerErr, waitingErr, err); err != nil {
		return err
	}
	accounts = slices.DeleteFunc(accounts, func(a ledger.Account) bool { return len(a.Entries) == 0 })
	if !offer.Available || len(accounts) == 0 {
		return c.Finish(nil, c.OrgPath("/payments"), ui.Either(offer.Available, "", c.Standing.Org.Name+" does not take payment online, so nothing was paid."))
	}
	return c.Render(basketPage(accounts, offer, waiting))
}

func pay(c *page.Context) error {
	accounts, err := c.Ledger.Family(c, c.Actor, c.Slug())
	if err != nil {
		return err
	}
	var basket card.Basket
	for _, a := range accounts {
		basket.Shares = append(basket.Shares, card.Share{PersonID: a.PersonID, Amount: money.Parse(c.Field(card.AmountField(a.PersonID)), a.Currency)})
	}
	started, err := c.Cards.Pay(c, c.Actor, c.Slug(), basket)
	return c.Finish(err, checkoutPath(started)+"/go", "")
}

func showConnection(c *page.Context) error {
	link, linkErr := connection(c)
	payments, err := c.Cards.Payments(c, c.Actor, c.Slug(), c.List())
	if err := errors.Join(linkErr, err); err != nil {
		return err
	}
	return c.Render(connectionPage(link, payments))
}

func confirmDisconnect(c *page.Context) error {
	return c.Render(ui.Confirm(ui.Confirmation{
		Title: "Disconnect Stripe?", Button: "Disconnect", Back: c.OrgPath(card.TreasuryPath),
		Consequence: "Families can no longer pay online, and later refunds and disputes will not reach the ledger. Saved cards are forgotten here, and stay in your Stripe account until you delete them there.",
	}))
}

// Tasks asks an applicant for a payment method, for each organization that takes cards and has yet to let them in.
func Tasks(c *page.Context) (tasks []ui.Task, err error) {
	wallets, err := c.Cards.Wallets(c, c.Actor)
	for _, w := range wallets {
		if _, member := c.Actor.Membership(w.Slug); !member {
			tasks = append(tasks, ui.Task{Label: "Add a payment method", Hint: "Optional, for " + w.Organization + ". Nothing is charged until you say so.", Href: card.WalletPath, Done: w.Method != ""})
		}
	}
	return tasks, err
}
