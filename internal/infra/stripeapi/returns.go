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
		isOut, isBack := whereabouts(d)
		list = append(list, Return{
			ID:      d.ID,
			Amount:  d.Amount / unit(string(d.Currency)),
			Dispute: true,
			Out:     isOut,
			Undone:  isBack,
		})
	}
	return list, nil
}

// whereabouts says whether a dispute's money has been withdrawn and is still out, or has come back. An inquiry moves
// no money. A dispute on a foreign card can have a small further transaction for the exchange rate, won or lost.
func whereabouts(d *stripe.Dispute) (isOut, isBack bool) {
	var withdrawn, sum int64
	for _, move := range d.BalanceTransactions {
		withdrawn = max(withdrawn, -move.Amount)
		sum += move.Amount
	}
	if withdrawn == 0 {
		return false, false
	}
	isBack = d.Status != stripe.DisputeStatusLost && sum > -withdrawn/2
	return !isBack, isBack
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
