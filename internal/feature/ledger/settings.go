// Package ledger keeps what each person owes an organization, as entries that are only ever added.
package ledger

import (
	"context"
	"errors"
	"slices"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/audit"
	"muster/internal/core/notify"
	"muster/internal/feature/ledger/ledgerdb"
	"muster/internal/infra/db"
	"muster/internal/infra/fault"
	"muster/internal/infra/input"
	"muster/internal/infra/money"
	"muster/internal/infra/msg"
)

const maxInstalments = 24

// Service holds the money use cases.
type Service struct {
	db     *db.DB
	notify *notify.Service
}

// New makes the service.
func New(d *db.DB, notifier *notify.Service) *Service { return &Service{d, notifier} }

// Methods are the ways of paying.
var Methods = []string{"cash", "cheque", "transfer"}

// Settings are how an organization takes money.
type Settings struct {
	Currency     string   `json:"currency" doc:"ISO 4217; USD unless given. Fixed once there are entries."`
	Deposit      int64    `json:"deposit" doc:"Of a trip's cost, due on getting a place; in minor units."`
	Instalments  int32    `json:"instalments" doc:"How many the rest is paid in, up to the trip's first day; 1 unless given."`
	Methods      []string `json:"methods" doc:"Those that families may report: cash, cheque, transfer."`
	Sales        bool     `json:"sales" doc:"Whether the organization runs fundraisers."`
	Instructions string   `json:"instructions" doc:"Plain text, for families."`
}

// LoadSettings reads an organization's.
func LoadSettings(ctx context.Context, tx *db.Tx, orgID uuid.UUID) (Settings, error) {
	stored, err := ledgerdb.New(tx).Settings(ctx, orgID)
	if err != nil {
		return Settings{Currency: "USD", Instalments: 1, Methods: slices.Clone(Methods[:2])}, db.OrMissing(err, nil)
	}
	return db.FromJSON[Settings](stored)
}

// Settings shows them to a member.
func (s *Service) Settings(ctx context.Context, a access.Actor, slug string) (Settings, error) {
	return access.Read(ctx, s.db, a, slug, access.Belong, func(tx *db.Tx, st access.Standing) (Settings, error) { return LoadSettings(ctx, tx, st.Org.ID) })
}

func (set Settings) clean() (Settings, error) {
	var check input.Check
	set.Currency, set.Instructions = money.Currency(&check, "currency", set.Currency), check.OptionalText("instructions", "the instructions", set.Instructions, input.MaxMessage)
	money.Check(&check, "deposit", set.Deposit, 0, set.Currency)
	if set.Instalments < 0 || set.Instalments > maxInstalments {
		check.Fail("instalments", "Enter a number of instalments from 1 to %d.", maxInstalments)
	}
	if slices.ContainsFunc(set.Methods, func(m string) bool { return !slices.Contains(Methods, m) }) {
		check.Fail("methods", "Choose among cash, cheque and transfer.")
	}
	set.Instalments, set.Methods = max(set.Instalments, 1), slices.DeleteFunc(slices.Clone(Methods), func(m string) bool { return !slices.Contains(set.Methods, m) })
	return set, check.Err()
}

// SaveSettings changes them. Charges already made keep their schedule.
func (s *Service) SaveSettings(ctx context.Context, a access.Actor, slug string, set Settings) error {
	return access.Write(ctx, s.db, a, slug, access.ManageMoney, func(tx *db.Tx, st access.Standing) error {
		was, wasErr := LoadSettings(ctx, tx, st.Org.ID)
		amounts, countErr := ledgerdb.New(tx).CountAmounts(ctx, st.Org.ID)
		set, err := set.clean()
		if err == nil && amounts > 0 && set.Currency != was.Currency {
			err = fault.OnField(fault.Conflict, "currency", "The ledger already holds amounts in %s, so the currency cannot change.", was.Currency)
		}
		if err := fault.Join(wasErr, countErr, err); err != nil {
			return err
		}
		return errors.Join(
			ledgerdb.New(tx).SaveSettings(ctx, ledgerdb.SaveSettingsParams{OrgID: st.Org.ID, Content: db.ToJSON(set)}),
			st.Record(ctx, tx, audit.Event{Action: "money.settings_changed", Summary: msg.New("{actor} changed the payment settings")}),
		)
	})
}
