package fakestripe

import (
	"context"
	"html/template"
	"net/http"
	"strings"
	"time"

	"muster/internal/infra/cents"
)

var hostedPage = template.Must(template.New("").Parse(`<!doctype html><html lang="en"><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1"><title>Sample checkout</title>
<style>body{font:1.1rem/1.5 system-ui;max-width:26rem;margin:3rem auto;padding:0 1rem}button{font:inherit;` +
	`display:block;width:100%;margin:.75rem 0;padding:.75rem}</style>
<main><h1>{{.Title}}</h1><p>This page stands in for Stripe's. No money moves.</p><form method="post">
<button name="by" value="card">Use {{if .Saved}}your saved{{else}}a sample{{end}} card</button>
{{if .Banks}}<button name="by" value="bank">Use a bank account that pays in a minute</button><button name="by" ` +
	`value="failing">Use a bank account that fails in a minute</button>{{end}}
</form><a href="{{.Back}}">Go back</a></main></html>`))

// serveCheckoutPage is the page that a payer is sent to.
func (s *Stripe) serveCheckoutPage(w http.ResponseWriter, r *http.Request) {
	var c session
	s.mu.Lock()
	if found := s.find(r.PathValue("id")); found != nil {
		c = *found
	}
	s.mu.Unlock()
	switch by := r.PostFormValue("by"); {
	case c.status != "open":
		http.Error(w, "This sample checkout is over.", http.StatusGone)
	case by == "":
		title := "Save a payment method"
		if c.mode == "payment" {
			title = c.title + ": " + cents.Format(c.amount, strings.ToUpper(c.currency))
		}
		_ = hostedPage.Execute(w, object{
			"Title": title,
			"Saved": c.customer != "",
			"Banks": c.banks,
			"Back":  c.cancelURL,
		}) // it fails only if the client has gone
	default:
		ctx := context.WithoutCancel(r.Context())
		s.Complete(c.id, by != "card").Send(ctx)
		if by != "card" {
			time.AfterFunc(time.Minute, func() { s.FinishBankPayment(c.id, by == "bank").Send(ctx) })
		}
		http.Redirect(w, r, c.successURL, http.StatusSeeOther)
	}
}
