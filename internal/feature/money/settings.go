// Package money keeps what each person owes an organization, as entries that are only ever added.
package money

import (
	"context"
	"slices"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/audit"
	"muster/internal/core/notify"
	"muster/internal/feature/money/moneydb"
	"muster/internal/infra/db"
	"muster/internal/infra/fault"
	"muster/internal/infra/input"
	"muster/internal/infra/msg"
)

const maxInstallments = 24

// Methods are the ways of paying.
var Methods = []string{"cash", "cheque", "transfer"}

// Settings are how an organization takes money.
type Settings struct {
	Currency     string   `json:"currency" doc:"ISO 4217; USD unless given. Fixed once there are entries."`
	Deposit      int64    `json:"deposit" doc:"Of a trip's cost, due on getting a place; in minor units."`
	Installments int32    `json:"instalments" doc:"How many the rest is paid in, up to the trip's first day; 1 unless given."`
	Methods      []string `json:"methods" doc:"Those that families may report: cash, cheque, transfer."`
	Sales        bool     `json:"sales" doc:"Whether the organization runs fundraisers."`
	Instructions string   `json:"instructions" doc:"Plain text, for families."`
}

// LoadSettings reads an organization's payment settings, or the defaults if it has none.
func LoadSettings(ctx context.Context, tx *db.Tx, orgID uuid.UUID) (Settings, error) {
	stored, err := moneydb.New(tx).Settings(ctx, orgID)
	if err != nil {
		return Settings{Currency: "USD", Installments: 1, Methods: slices.Clone(Methods[:2])}, db.OrMissing(err, nil)
	}
	return db.FromJSON[Settings](stored)
}

// Settings shows the payment settings to a member.
func (s *Service) Settings(ctx context.Context, a access.Actor, slug string) (Settings, error) {
	return access.Read(ctx, s.db, a, slug, access.Belong, func(tx *db.Tx, st access.Standing) (Settings, error) {
		return LoadSettings(ctx, tx, st.Org.ID)
	})
}

func (set Settings) clean() (Settings, error) {
	var check input.Check
	set.Currency = check.Currency("currency", set.Currency)
	set.Instructions = check.OptionalText("instructions", "the instructions", set.Instructions, input.MaxMessage)
	check.Amount("deposit", set.Deposit, 0, set.Currency)
	if set.Installments < 0 || set.Installments > maxInstallments {
		check.Fail("instalments",
			"Enter a number of installments from 1 to {limit}.", msg.Number("limit", maxInstallments))
	}
	if slices.ContainsFunc(set.Methods, func(m string) bool { return !slices.Contains(Methods, m) }) {
		check.Fail("methods", "Choose among cash, check (sent as “cheque”) and transfer.")
	}
	set.Installments, set.Methods = max(set.Installments, 1), slices.DeleteFunc(slices.Clone(Methods),
		func(m string) bool { return !slices.Contains(set.Methods, m) })
	return set, check.Err()
}

// SaveSettings changes the payment settings. Charges already made keep their schedule.
func (s *Service) SaveSettings(ctx context.Context, a access.Actor, slug string, set Settings) error {
	return access.Write(ctx, s.db, a, slug, ManageMoney, func(tx *db.Tx, st access.Standing) error {
		was, err := LoadSettings(ctx, tx, st.Org.ID)
		if err != nil {
			return err
		}
		amounts, err := moneydb.New(tx).CountAmounts(ctx, st.Org.ID)
		if err != nil {
			return err
		}
		set, err := set.clean()
		if err != nil {
			return err
		}
		if amounts > 0 && set.Currency != was.Currency {
			return fault.OnField(fault.Conflict, "currency",
				"The ledger already holds amounts in {currency}, so the currency cannot change.",
				msg.Text("currency", was.Currency))
		}
		err = moneydb.New(tx).SaveSettings(ctx, moneydb.SaveSettingsParams{OrgID: st.Org.ID, Content: db.ToJSON(set)})
		if err != nil {
			return err
		}
		return st.Record(ctx, tx, audit.Event{
			Action:  "money.settings_changed",
			Summary: msg.New("{actor} changed the payment settings"),
		})
	})
}

// Service holds the use cases about money.
type Service struct {
	db       *db.DB
	notify   *notify.Service
	clearing ClearingSource
}

// New makes the service.
func New(d *db.DB, notifier *notify.Service, clearing ClearingSource) *Service {
	return &Service{db: d, notify: notifier, clearing: clearing}
}
