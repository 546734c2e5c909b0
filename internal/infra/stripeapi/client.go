// Package stripeapi wraps the small part of Stripe's API that Muster uses.
package stripeapi

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"net/http"
	"slices"
	"strings"
	"time"

	"github.com/stripe/stripe-go/v85"

	"muster/internal/infra/cents"
	"muster/internal/infra/fault"
	"muster/internal/infra/input"
	"muster/internal/infra/msg"
)

// Stripe is a connection to the API, without any organization's key.
type Stripe struct{ backends *stripe.Backends }

// At connects to the API at a URL. An empty URL means Stripe's own.
func At(url string) Stripe {
	return Stripe{backends: stripe.NewBackendsWithConfig(&stripe.BackendConfig{
		URL:               new(cmp.Or(url, stripe.APIURL)),
		HTTPClient:        &http.Client{Timeout: 15 * time.Second},
		MaxNetworkRetries: new(int64(1)),
		EnableTelemetry:   new(false),
		LeveledLogger:     &stripe.LeveledLogger{Level: stripe.LevelNull},
	})}
}

// Client acts with one organization's key.
type Client struct{ api *stripe.Client }

// With makes a client that uses one organization's key.
func (s Stripe) With(key string) Client {
	return Client{api: stripe.NewClient(key, stripe.WithBackends(s.backends))}
}

// ErrMissing means that this Stripe account does not have the object.
var ErrMissing = fault.New(fault.Conflict,
	"Stripe does not know that payment. It may have been made with another Stripe account.")

// explain turns Stripe's errors into faults. Only fault.Outside leaves it unknown whether the call took effect.
func explain(err error) error {
	e, answered := errors.AsType[*stripe.Error](err)
	switch {
	case err == nil:
		return nil
	case !answered,
		e.HTTPStatusCode >= http.StatusInternalServerError,
		e.HTTPStatusCode == http.StatusConflict,
		e.HTTPStatusCode == http.StatusTooManyRequests:
		return fault.New(fault.Outside, "Stripe did not answer. Try again in a few minutes.")
	case e.Code == stripe.ErrorCodeResourceMissing:
		return ErrMissing
	// Stripe's own words for these two quote part of the key.
	case e.HTTPStatusCode == http.StatusUnauthorized:
		return fault.New(fault.Conflict,
			"Stripe does not accept the organization's key. It may be mistyped, or have been deleted at Stripe.")
	case e.HTTPStatusCode == http.StatusForbidden:
		return fault.New(fault.Conflict,
			"This organization's Stripe key lacks a permission. A treasurer can see which with Test connection.")
	}
	return fault.New(fault.Conflict, "Stripe refused that: {reason}", msg.Text("reason", input.Printable(e.Msg)))
}

// Test reads one of each kind of object that Muster uses, and names those that the key cannot.
func (c Client) Test(ctx context.Context) error {
	one := stripe.ListParams{Limit: new(int64(1))}
	var lacking []string
	for _, probe := range []struct {
		permission string
		read       func() error
	}{
		{permission: "Checkout Sessions", read: func() error {
			return c.api.V1CheckoutSessions.List(ctx, &stripe.CheckoutSessionListParams{ListParams: one}).Err()
		}},
		{permission: "Payment Intents", read: func() error {
			return c.api.V1PaymentIntents.List(ctx, &stripe.PaymentIntentListParams{ListParams: one}).Err()
		}},
		{permission: "Setup Intents", read: func() error {
			return c.api.V1SetupIntents.List(ctx, &stripe.SetupIntentListParams{ListParams: one}).Err()
		}},
		{permission: "Payment Methods", read: func() error {
			return c.api.V1PaymentMethods.List(ctx, &stripe.PaymentMethodListParams{ListParams: one}).Err()
		}},
		{
			permission: "Customers",
			read: func() error {
				return c.api.V1Customers.List(ctx, &stripe.CustomerListParams{ListParams: one}).Err()
			},
		},
		{
			permission: "Refunds",
			read: func() error {
				return c.api.V1Refunds.List(ctx, &stripe.RefundListParams{ListParams: one}).Err()
			},
		},
		{
			permission: "Disputes",
			read: func() error {
				return c.api.V1Disputes.List(ctx, &stripe.DisputeListParams{ListParams: one}).Err()
			},
		},
	} {
		err := probe.read()
		if e, ok := errors.AsType[*stripe.Error](err); ok && e.HTTPStatusCode == http.StatusForbidden {
			lacking = append(lacking, probe.permission)
		} else if err != nil {
			return explain(err)
		}
	}
	if len(lacking) > 0 {
		return fault.New(fault.Conflict,
			"The key works, but needs permission for: {permissions}.",
			msg.Text("permissions", strings.Join(lacking, ", ")))
	}
	return nil
}

// Events are those that a webhook endpoint should be sent.
var Events = []string{
	"checkout.session.completed",
	"checkout.session.async_payment_succeeded",
	"checkout.session.async_payment_failed",
	"checkout.session.expired",
	"refund.created",
	"refund.updated",
	"refund.failed",
	"charge.dispute.created",
	"charge.dispute.closed",
	"charge.dispute.funds_withdrawn",
	"charge.dispute.funds_reinstated",
}

// ReadWebhook checks a webhook's signature, and returns the session or payment intent that it is about.
// Only IDs are read, so the endpoint's API version does not matter.
func ReadWebhook(payload []byte, signature, secret string) (id string, genuine bool) {
	var event struct {
		Data struct {
			Object struct {
				ID, Object string
				Intent     string `json:"payment_intent"`
			}
		}
	}
	if stripe.ValidatePayload(payload, signature, secret, stripe.WithTolerance(stripe.WebhookDefaultTolerance)) != nil {
		return "", false
	}
	_ = json.Unmarshal(payload, &event) // an event of another shape is about nothing of ours
	if o := event.Data.Object; o.Object == "checkout.session" {
		return o.ID, true
	}
	return event.Data.Object.Intent, true
}

// unit is how many of Stripe's smallest amounts make one minor unit. They differ for ISK, UGX and others.
func unit(currency string) int64 {
	scale := 2
	n := int64(1)
	currency = strings.ToUpper(currency)
	switch {
	case slices.Contains(strings.Fields("BIF CLP DJF GNF JPY KMF KRW MGA PYG RWF VND VUV XAF XOF XPF"), currency):
		scale = 0
	case slices.Contains(strings.Fields("BHD JOD KWD OMR TND"), currency):
		scale = 3
	}
	for range scale - cents.Scale(currency) {
		n *= 10
	}
	return n
}
