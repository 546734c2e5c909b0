// Package spam guards the forms that visitors can send, with no third party.
package spam

import (
	"context"
	"time"

	"muster/internal/infra/db"
	"muster/internal/infra/fault"
	"muster/internal/infra/secret"
	"muster/internal/infra/throttle"
)

const (
	minFormAge = 2 * time.Second
	maxFormAge = 24 * time.Hour
)

var (
	byNetwork = throttle.Rule{
		Name:   "public-form/network",
		Limit:  30,
		Window: time.Hour,
		What:   "messages from this network",
	}
	byEmail = throttle.Rule{
		Name:   "public-form/email",
		Limit:  5,
		Window: time.Hour,
		What:   "messages from this address",
	}
	byStamp = throttle.Rule{Name: "public-form/stamp", Limit: 1, Window: maxFormAge}
)

// Proof is what a form sends to show that a person filled it in.
type Proof struct {
	Stamp string `json:"stamp" doc:"Required. From GET /api/form-stamp, at least two seconds earlier. It works once."`
	// Trap is a field that people never see, and programs fill in.
	Trap string `json:"-"`
}

// Guard issues and checks stamps.
type Guard struct {
	Box *secret.Box
	DB  *db.DB
}

// Stamp records when a form was shown.
func (g Guard) Stamp() string { return g.Box.Seal("public form", g.DB.Clock.Now()) }

// Check refuses a form that was sent too soon, too late, twice, or too often.
func (g Guard) Check(ctx context.Context, tx *db.Tx, p Proof, network, email string) error {
	suspect := fault.New(fault.Invalid,
		"That looked automatic, or the page was open too long. Wait a moment, and send it again.")
	var shown time.Time
	if p.Trap != "" || !g.Box.Open("public form", p.Stamp, &shown) || tx.Now().Sub(shown) < minFormAge ||
		tx.Now().Sub(shown) > maxFormAge {
		return suspect
	}
	if err := throttle.Spend(ctx, tx, byStamp.For(shown.String())); fault.Is(err, fault.Throttled) {
		return suspect
	} else if err != nil {
		return err
	}
	return throttle.Spend(ctx, tx, byNetwork.For(network), byEmail.For(email))
}
