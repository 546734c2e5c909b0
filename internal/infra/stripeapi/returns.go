package stripeapi

import (
	"context"
	"slices"

	"github.com/stripe/stripe-go/v85"
)

const refundTag = "muster_refund"

// Return is money that goes back to the payer: a refund, or a dispute.
type Return struct {
	ID string
	// Reference is set on a refund that Muster asked for.
	Reference string
	Amount    int64
	Dispute   bool
	// Out means that the money has left; Undone that it came back, or never will leave.
	Out, Undone bool
}

// Returns lists a payment's refunds, oldest first, and then its disputes.
func (c Client) Returns(ctx context.Context, intent string) (list []Return, err error) {
	for r, err := range c.api.V1Refunds.List(ctx, &stripe.RefundListParams{PaymentIntent: &intent}).All(ctx) {
		if err != nil {
			return nil, explain(err)
		}
		undone := r.Status == stripe.RefundStatusFailed || r.Status == stripe.RefundStatusCanceled
		list = append(list, Return{
			ID:        r.ID,
			Reference: r.Metadata[refundTag],
			Amount:    r.Amount / unit(string(r.Currency)),
			Out:       !undone,
			Undone:    undone,
		})
	}
	slices.Reverse(list)
	for d, err := range c.api.V1Disputes.List(ctx, &stripe.DisputeListParams{PaymentIntent: &intent}).All(ctx) {
		if err != nil {
			return nil, explain(err)
		}
		// An inquiry has no transaction; a withdrawal has one, and its reinstatement a second.
		moves := len(d.BalanceTransactions)
		list = append(list, Return{
			ID:      d.ID,
			Amount:  d.Amount / unit(string(d.Currency)),
			Dispute: true,
			Out:     moves == 1,
			Undone:  moves > 1,
		})
	}
	return list, nil
}

// Refund sends money back, once for each reference.
func (c Client) Refund(ctx context.Context, reference, intent string, amount int64, currency string) error {
	p := &stripe.RefundCreateParams{
		PaymentIntent: &intent,
		Amount:        new(amount * unit(currency)),
		Metadata:      map[string]string{refundTag: reference},
	}
	p.SetIdempotencyKey(reference)
	_, err := c.api.V1Refunds.Create(ctx, p)
	return explain(err)
}
