package fakestripe

import (
	"bytes"
	"context"
	"encoding/json"
	"net/http"

	"github.com/stripe/stripe-go/v85"
)

// Event is a webhook that is ready to be sent, as often as one likes.
type Event struct {
	URL, Secret string
	Payload     []byte
}

// Signature is the Stripe-Signature header, as of now.
func (e Event) Signature() string {
	return stripe.GenerateTestSignedPayload(&stripe.UnsignedPayload{Payload: e.Payload, Secret: e.Secret}).Header
}

// Send signs and delivers it, and returns the answer's status, or 0 if there was none.
func (e Event) Send(ctx context.Context) int {
	req, err := http.NewRequestWithContext(ctx, http.MethodPost, e.URL, bytes.NewReader(e.Payload))
	if err != nil {
		return 0
	}
	req.Header.Set("Stripe-Signature", e.Signature())
	response, err := http.DefaultClient.Do(req)
	if err != nil {
		return 0
	}
	defer response.Body.Close()
	return response.StatusCode
}

// changeSession changes the checkout at an address, and returns the event about it. The event's API version differs
// from the Stripe library's on purpose, because a real endpoint's often does.
func (s *Stripe) changeSession(url, kind string, change func(*session) object) Event {
	s.mu.Lock()
	defer s.mu.Unlock()
	c := s.find(url)
	payload, _ := json.Marshal(object{
		"id":          s.newID("evt"),
		"object":      "event",
		"api_version": "2020-08-27",
		"type":        kind,
		"data":        object{"object": change(c)},
	}) // plain data always marshals
	return Event{URL: c.webhook, Secret: c.secret, Payload: payload}
}

func (c *session) summary() object { return object{"id": c.id, "object": "checkout.session"} }

// Complete has the payer finish a checkout. A card payment succeeds at once, and a bank payment starts processing.
func (s *Stripe) Complete(url string, bank bool) Event {
	return s.changeSession(url, "checkout.session.completed", func(c *session) object {
		c.status, c.intentStatus, c.methodType = "complete", "succeeded", "card"
		if bank {
			c.intentStatus, c.methodType = "processing", "us_bank_account"
		}
		if c.mode == "setup" {
			c.customer = s.newID("cus")
			s.customers[c.customer] = true
		}
		return c.summary()
	})
}

// FinishBankPayment makes a bank payment that is processing succeed or fail.
func (s *Stripe) FinishBankPayment(url string, paid bool) Event {
	kind, status := "checkout.session.async_payment_failed", "requires_payment_method"
	if paid {
		kind, status = "checkout.session.async_payment_succeeded", "succeeded"
	}
	return s.changeSession(url, kind, func(c *session) object {
		c.intentStatus = status
		return c.summary()
	})
}

// Expire ends a checkout that nobody finished.
func (s *Stripe) Expire(url string) Event {
	return s.changeSession(url, "checkout.session.expired", func(c *session) object {
		c.status = "expired"
		return c.summary()
	})
}

func (s *Stripe) refund(c *session, amount int64) object {
	refund := object{
		"id":             s.newID("re"),
		"object":         "refund",
		"payment_intent": c.intent,
		"amount":         amount,
		"currency":       c.currency,
		"status":         "succeeded",
	}
	c.refunds = append(c.refunds, refund)
	return refund
}

// Refund refunds a payment as if from Stripe's dashboard.
func (s *Stripe) Refund(url string, amount int64) Event {
	return s.changeSession(url, "refund.created", func(c *session) object { return s.refund(c, amount) })
}

// FailRefund makes the payment's latest refund fail.
func (s *Stripe) FailRefund(url string) Event {
	return s.changeSession(url, "refund.failed", func(c *session) object {
		refund := c.refunds[len(c.refunds)-1]
		refund["status"] = "failed"
		return refund
	})
}

// Dispute takes a payment's dispute one step on: it is opened, then the money is withdrawn, then it is reinstated.
func (s *Stripe) Dispute(url string) Event {
	return s.changeSession(url, "charge.dispute.updated", func(c *session) object {
		if len(c.disputes) == 0 {
			c.disputes = []object{
				{
					"id":                   s.newID("du"),
					"object":               "dispute",
					"payment_intent":       c.intent,
					"amount":               c.amount,
					"currency":             c.currency,
					"balance_transactions": []object{},
				},
			}
		} else {
			moves := c.disputes[0]["balance_transactions"].([]object)
			move := object{"id": s.newID("txn"), "amount": -c.amount}
			if len(moves) > 0 {
				move["amount"] = c.amount
				c.disputes[0]["status"] = "won"
			}
			c.disputes[0]["balance_transactions"] = append(moves, move)
		}
		return c.disputes[0]
	})
}

// OfferedCustomer is the saved customer whose method a checkout offers, if any.
func (s *Stripe) OfferedCustomer(url string) string {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.find(url).customer
}
