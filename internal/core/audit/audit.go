// Package audit keeps each organization's record of who changed what.
package audit

import (
	"context"
	"strings"
	"time"

	"github.com/google/uuid"

	"muster/internal/core/audit/auditdb"
	"muster/internal/infra/db"
	"muster/internal/infra/input"
	"muster/internal/infra/msg"
	"muster/internal/infra/paging"
)

// Party is who acted, or who or what was acted on.
type Party = msg.Party

// Event is one thing that happened.
type Event struct {
	// Action is a stable key for programs, such as join_request.approved.
	Action string
	// Summary is the whole sentence. It is given {actor} and {subject} when it is read.
	Summary msg.Message
	Subject Party
	Detail  msg.Message
}

// Unconverted is temporary.
func Unconverted(phrase string) msg.Message {
	return msg.Message{Key: "{actor} " + strings.Replace(phrase, "{}", "{subject}", 1)}
}

// Record adds an event to the log, in the transaction that made it happen.
func Record(ctx context.Context, tx *db.Tx, orgID uuid.UUID, actor Party, e Event) error {
	phrase := strings.TrimSpace(e.Summary.With(msg.Text("actor", ""), msg.Text("subject", "{}")).String())
	return auditdb.New(tx).Insert(ctx, auditdb.InsertParams{
		OrgID: orgID, ID: db.NewID(), ActorID: db.Nullable(actor.ID), ActorName: actor.Name,
		Action: e.Action, Phrase: phrase, SubjectID: db.Nullable(e.Subject.ID), SubjectName: e.Subject.Name,
		Detail: e.Detail.String(), SearchText: input.Fold(sentence(actor.Name, phrase, e.Subject.Name) + " " + e.Detail.String()),
		CreatedAt: tx.Now(),
	})
}

// LogEntry is an event as a leader reads it.
type LogEntry struct {
	ID        uuid.UUID `json:"id"`
	Action    string    `json:"action"`
	Actor     string    `json:"actor"`
	Subject   string    `json:"subject"`
	Summary   string    `json:"summary"`
	Detail    string    `json:"detail"`
	CreatedAt time.Time `json:"created_at"`
}

// List reads the log, newest first.
func List(ctx context.Context, tx *db.Tx, orgID uuid.UUID, query paging.Query) (paging.Page[LogEntry], error) {
	w, err := query.Window()
	if err != nil {
		return paging.Page[LogEntry]{}, err
	}
	rows, err := auditdb.New(tx).List(ctx, auditdb.ListParams{
		OrgID: orgID, Before: w.Before(), Like0: w.Like[0], Like1: w.Like[1], Like2: w.Like[2], Like3: w.Like[3], FetchRows: w.Fetch,
	})
	return paging.Cut(w, rows, func(r auditdb.ListRow) (LogEntry, paging.Cursor) {
		return LogEntry{
			ID: r.ID, Action: r.Action, Actor: r.ActorName, Subject: r.SubjectName,
			Summary: sentence(r.ActorName, r.Phrase, r.SubjectName), Detail: r.Detail, CreatedAt: r.CreatedAt,
		}, paging.Cursor{ID: r.ID}
	}), err
}

func sentence(actor, phrase, subject string) string {
	return actor + " " + strings.Replace(phrase, "{}", subject, 1)
}
