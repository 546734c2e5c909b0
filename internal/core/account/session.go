package account

import (
	"context"
	"time"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/account/accountdb"
	"muster/internal/infra/db"
	"muster/internal/infra/fault"
	"muster/internal/infra/input"
	"muster/internal/infra/msg"
)

const (
	tokenLifetime = 365 * 24 * time.Hour
	maxTokens     = 50
)

// Session is a signed-in device or an API token.
type Session struct {
	ID         uuid.UUID   `json:"id"`
	Kind       SessionKind `json:"kind" enum:"browser,api,token"`
	Label      string      `json:"label"`
	Current    bool        `json:"current"`
	CreatedAt  time.Time   `json:"created_at"`
	LastSeenAt time.Time   `json:"last_seen_at"`
	ExpiresAt  time.Time   `json:"expires_at"`
}

// Sessions lists the actor's live sessions and tokens, newest first.
func (s *Service) Sessions(ctx context.Context, a access.Actor) ([]Session, error) {
	return access.ReadOwn(ctx, s.db, a, func(tx *db.Tx) ([]Session, error) { return listSessions(ctx, tx, a) })
}

func listSessions(ctx context.Context, tx *db.Tx, a access.Actor) ([]Session, error) {
	rows, err := accountdb.New(tx).ListSessions(ctx, accountdb.ListSessionsParams{
		AccountID: a.AccountID,
		Now:       tx.Now(),
		IdleSince: tx.Now().Add(-sessionIdle),
	})
	if err != nil {
		return nil, err
	}
	sessions := make([]Session, len(rows))
	for i, r := range rows {
		sessions[i] = Session{
			ID: r.ID, Kind: SessionKind(r.Kind), Label: r.Label, Current: r.ID == a.SessionID,
			CreatedAt: r.CreatedAt, LastSeenAt: r.LastSeenAt, ExpiresAt: r.ExpiresAt,
		}
	}
	return sessions, nil
}

// EndSession ends one of the actor's sessions or tokens. Ending the current one signs them out.
func (s *Service) EndSession(ctx context.Context, a access.Actor, id uuid.UUID) error {
	return access.WriteOwn(ctx, s.db, a.OpenToStudents(), func(tx *db.Tx) error {
		ended, err := accountdb.New(tx).DeleteSession(ctx, accountdb.DeleteSessionParams{
			AccountID: a.AccountID,
			ID:        id,
		})
		if err != nil || SessionKind(ended.Kind) != APIToken {
			return db.OrMissing(err, fault.New(fault.NotFound, "That session has already ended."))
		}
		return Record(ctx, tx, a.AccountID, "token.revoked",
			msg.New("API token “{token}” revoked", msg.Text("token", ended.Label)))
	})
}

// EndOtherSessions ends every session and token but the one that asks.
func (s *Service) EndOtherSessions(ctx context.Context, a access.Actor) error {
	return access.WriteOwn(ctx, s.db, a, func(tx *db.Tx) error {
		err := accountdb.New(tx).DeleteOtherSessions(ctx, accountdb.DeleteOtherSessionsParams{
			AccountID: a.AccountID,
			Keep:      a.SessionID,
		})
		if err != nil {
			return err
		}
		return Record(ctx, tx, a.AccountID, "sessions.ended", msg.New("Signed out everywhere else"))
	})
}

// TokenRequest asks for a named API token.
type TokenRequest struct {
	Name string `json:"name" doc:"Required. What the token is for."`
	Proof
}

// CreateToken makes a token that acts as the actor for a year.
func (s *Service) CreateToken(ctx context.Context, a access.Actor, r TokenRequest) (NewSession, error) {
	var check input.Check
	name := check.Line("name", "a name for the token", r.Name, input.MaxName)
	_, err := s.confirmOwner(ctx, a, r.Current)
	if err := fault.Join(check.Err(), err); err != nil {
		return NewSession{}, err
	}
	return db.WriteResult(ctx, s.db, a.Scope(), func(tx *db.Tx) (NewSession, error) {
		sessions, err := listSessions(ctx, tx, a)
		if err != nil {
			return NewSession{}, err
		}
		tokens := 0
		for _, session := range sessions {
			if session.Kind == APIToken {
				tokens++
			}
		}
		if tokens >= maxTokens {
			return NewSession{}, fault.New(fault.Conflict,
				"An account can have {limit} API tokens. Revoke one first.", msg.Number("limit", maxTokens))
		}
		err = Record(ctx, tx, a.AccountID, "token.created",
			msg.New("API token “{name}” created", msg.Text("name", name)))
		if err != nil {
			return NewSession{}, err
		}
		return startSession(ctx, tx, a.AccountID, Client{Kind: APIToken, Label: name}, tokenLifetime)
	})
}
