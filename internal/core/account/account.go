// Package account holds the ways to sign in, and their owners' profiles.
package account

import (
	"context"
	"time"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/account/accountdb"
	"muster/internal/core/roster"
	"muster/internal/infra/db"
	"muster/internal/infra/input"
	"muster/internal/infra/mail"
)

// Follower copies a changed profile to records that show it, in the same transaction.
type Follower func(context.Context, *db.Tx, roster.Identity) error

// Service holds the account use cases.
type Service struct {
	db        *db.DB
	outbox    *mail.Outbox
	followers []Follower
}

// New makes the service.
func New(d *db.DB, outbox *mail.Outbox, followers ...Follower) *Service {
	return &Service{db: d, outbox: outbox, followers: followers}
}

// Rename changes the actor's name everywhere.
func (s *Service) Rename(ctx context.Context, a access.Actor, name string) error {
	return access.WriteOwn(ctx, s.db, a, func(tx *db.Tx) error {
		var check input.Check
		name := check.Line("name", "your name", name, input.MaxName)
		if err := check.Err(); err != nil {
			return err
		}
		if err := accountdb.New(tx).SetName(ctx, accountdb.SetNameParams{ID: a.AccountID, Name: name}); err != nil {
			return err
		}
		return s.propagate(ctx, tx, a.AccountID)
	})
}

// LoadIdentity reads what an account tells an organization that it joins.
func LoadIdentity(ctx context.Context, tx *db.Tx, id uuid.UUID) (roster.Identity, error) {
	row, err := accountdb.New(tx).Get(ctx, id)
	return roster.Identity{AccountID: id, Name: row.Name, Email: row.Email, EmailVerified: row.EmailVerified}, err
}

func (s *Service) propagate(ctx context.Context, tx *db.Tx, id uuid.UUID) error {
	who, err := LoadIdentity(ctx, tx, id)
	if err != nil {
		return err
	}
	for _, follow := range s.followers {
		if err := follow(ctx, tx, who); err != nil {
			return err
		}
	}
	return nil
}

// Event is a change to how an account is reached or what it may do.
type Event struct {
	Action    string    `json:"action"`
	Summary   string    `json:"summary"`
	CreatedAt time.Time `json:"created_at"`
}

// Events lists the latest twenty changes to the actor's account.
func (s *Service) Events(ctx context.Context, a access.Actor) ([]Event, error) {
	return access.ReadOwn(ctx, s.db, a, func(tx *db.Tx) ([]Event, error) {
		rows, err := accountdb.New(tx).RecentEvents(ctx, a.AccountID)
		events := make([]Event, len(rows))
		for i, r := range rows {
			events[i] = Event(r)
		}
		return events, err
	})
}

func record(ctx context.Context, tx *db.Tx, id uuid.UUID, action, summary string) error {
	return accountdb.New(tx).InsertEvent(ctx, accountdb.InsertEventParams{
		AccountID: id, ID: db.NewID(), Action: action, Summary: summary, CreatedAt: tx.Now(),
	})
}

// Sweep deletes sessions and links that have expired.
func Sweep(ctx context.Context, tx *db.Tx) error {
	if err := accountdb.New(tx).SweepSessions(ctx, tx.Now()); err != nil {
		return err
	}
	return accountdb.New(tx).SweepLinks(ctx, tx.Now())
}
