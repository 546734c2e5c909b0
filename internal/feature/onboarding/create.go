// Package onboarding leads an account out of limbo: by creating an organization,
// or by asking to join one and being approved.
package onboarding

import (
	"context"
	"slices"
	"strings"
	"time"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/account"
	"muster/internal/core/audit"
	"muster/internal/core/notify"
	"muster/internal/core/org"
	"muster/internal/core/roster"
	"muster/internal/infra/db"
	"muster/internal/infra/fault"
	"muster/internal/infra/input"
	"muster/internal/infra/throttle"
)

// Service holds the onboarding use cases.
type Service struct {
	db      *db.DB
	notify  *notify.Service
	baseURL string
}

// New makes the service.
func New(d *db.DB, notifier *notify.Service, baseURL string) *Service {
	return &Service{db: d, notify: notifier, baseURL: baseURL}
}

var creations = throttle.Rule{Name: "create-organization", Limit: 100, Window: time.Hour, What: "organizations created by this account"}

// Founding is what a new organization starts from.
type Founding struct {
	org.Details
	Kind string `json:"kind" doc:"Required. A self-serve kind, such as church or diocese."`
	Slug string `json:"slug" doc:"Proposed from the name unless given."`
}

// Founded is a new organization.
type Founded struct {
	ID       uuid.UUID `json:"id"`
	Slug     string    `json:"slug"`
	JoinCode string    `json:"join_code"`
}

// CheckFounding says what Create would refuse, for a form that also makes an account.
func (s *Service) CheckFounding(ctx context.Context, f Founding) error {
	_, err := db.Get(ctx, s.db, db.Scope{}, func(tx *db.Tx) (Founding, error) { return f.clean(ctx, tx) })
	return err
}

func (f Founding) clean(ctx context.Context, tx *db.Tx) (Founding, error) {
	var check input.Check
	clean := Founding{Details: f.Clean(&check, "UTC"), Kind: strings.ToLower(strings.TrimSpace(f.Kind))}
	kinds, err := org.LoadKinds(ctx, tx)
	if err != nil {
		return clean, err
	}
	var offered []string
	for _, k := range kinds {
		if k.SelfServe {
			offered = append(offered, k.Key)
		}
	}
	if !slices.Contains(offered, clean.Kind) {
		check.Fail("kind", "Choose the kind of organization: %s.", strings.Join(offered, " or "))
	}
	clean.Slug, err = org.ChooseSlug(ctx, tx, f.Slug, clean.Name, clean.City)
	return clean, fault.Join(check.Err(), err)
}

// Create makes an organization, its join code, its roles and its first admin,
// the actor, in one transaction.
func (s *Service) Create(ctx context.Context, a access.Actor, f Founding) (Founded, error) {
	if err := a.RequireVerified(); err != nil {
		return Founded{}, err
	}
	id := db.NewID()
	return untilUnique(func() (Founded, error) {
		return db.Change(ctx, s.db, db.Scope{Org: id, Account: a.AccountID}, func(tx *db.Tx) (Founded, error) {
			clean, err := f.clean(ctx, tx)
			if err != nil {
				return Founded{}, err
			}
			if err := throttle.Spend(ctx, tx, creations.For(a.AccountID.String())); err != nil {
				return Founded{}, err
			}
			return found(ctx, tx, id, clean, a.AccountID)
		})
	})
}

func found(ctx context.Context, tx *db.Tx, id uuid.UUID, f Founding, founder uuid.UUID) (Founded, error) {
	if err := org.Insert(ctx, tx, id, f.Slug, f.Kind, f.Details); err != nil {
		return Founded{}, err
	}
	code, err := issueCode(ctx, tx, id)
	if err != nil {
		return Founded{}, err
	}
	who, err := account.LoadIdentity(ctx, tx, founder)
	if err != nil {
		return Founded{}, err
	}
	admin, err := access.StarterRole(ctx, tx, id, access.AdminRole)
	if err != nil {
		return Founded{}, err
	}
	if _, err := roster.Admit(ctx, tx, id, who, admin); err != nil {
		return Founded{}, err
	}
	return Founded{ID: id, Slug: f.Slug, JoinCode: code}, audit.Record(ctx, tx, id, audit.Party{ID: founder, Name: who.Name}, audit.Event{
		Action: "organization.created", Phrase: "created {} and became its first admin", Subject: audit.Party{ID: id, Name: f.Name},
	})
}

// untilUnique tries again when another organization took the same slug or code
// at the same moment, which a transaction inside the fence cannot foresee.
func untilUnique[T any](attempt func() (T, error)) (value T, err error) {
	for range 10 {
		if value, err = attempt(); !db.IsDuplicate(err) {
			break
		}
	}
	return value, err
}
