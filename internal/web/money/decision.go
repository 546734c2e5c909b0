package money

import (
	"context"

	"github.com/google/uuid"

	"muster/internal/feature/money"
	"muster/internal/infra/cents"
	"muster/internal/web/ui"
)

// decisionText is a decision in words: the treasurer's row with its two buttons, and the family's note.
type decisionText struct {
	title, detail  string
	apply, decline string
	family         string
}

func wordDecision(ctx context.Context, d money.Decision, currency string) decisionText {
	amount := cents.Format(d.Amount, currency)
	switch {
	case d.Duplicate:
		return decisionText{
			title: d.Name + " has a duplicate charge for " + d.Description,
			detail: "Two records of theirs were merged, and each had this charge. " +
				"If you cancel the extra " + amount + ", the other charge and any payments stay.",
			apply:   "Cancel the duplicate",
			decline: "Keep both",
			family: "One " + amount + " charge for " + d.Description + " looks like a duplicate. " +
				"A treasurer will check it.",
		}
	case d.ChargeID != uuid.Nil:
		return decisionText{
			title:   d.Name + " is no longer going on " + d.Description,
			detail:  "The charge is " + amount + ". If you cancel it, anything paid becomes credit.",
			apply:   "Cancel the charge",
			decline: "Keep it",
			family:  "A treasurer has yet to decide about the charge for " + d.Description + ".",
		}
	}
	return decisionText{
		title:   amount + " by " + money.MethodName(d.Method) + " for " + d.Name,
		detail:  ui.Dots("Reported by "+d.By, ui.Ago(ctx, d.CreatedAt), d.Description),
		apply:   "Confirm",
		decline: ui.Either(d.MaybeRecorded, "It is the same one", "Not received"),
		family:  "Your payment of " + amount + " is waiting to be confirmed.",
	}
}
