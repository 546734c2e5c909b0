package stripeapi

import (
	"testing"

	"github.com/stripe/stripe-go/v85"
)

func TestWhereADisputesMoneyIs(t *testing.T) {
	cases := []struct {
		name          string
		status        stripe.DisputeStatus
		moves         []int64
		isOut, isBack bool
	}{
		{name: "an inquiry", status: stripe.DisputeStatusWarningNeedsResponse},
		{name: "withdrawn", status: stripe.DisputeStatusNeedsResponse, moves: []int64{-5000}, isOut: true},
		{name: "lost, with an adjustment", status: stripe.DisputeStatusLost, moves: []int64{-5000, 37}, isOut: true},
		{name: "won, and not yet paid", status: stripe.DisputeStatusWon, moves: []int64{-5000}, isOut: true},
		{name: "won", status: stripe.DisputeStatusWon, moves: []int64{-5000, 5000}, isBack: true},
		{name: "won at another rate", status: stripe.DisputeStatusWon, moves: []int64{4960, -5000}, isBack: true},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			d := &stripe.Dispute{Status: c.status}
			for _, amount := range c.moves {
				d.BalanceTransactions = append(d.BalanceTransactions, &stripe.BalanceTransaction{Amount: amount})
			}
			if isOut, isBack := whereabouts(d); isOut != c.isOut || isBack != c.isBack {
				t.Errorf("out: %v, back: %v", isOut, isBack)
			}
		})
	}
}
