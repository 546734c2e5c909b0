// Package audit keeps each organization's record of who changed what.
package audit

import (
	"context"

	"github.com/google/uuid"

	"muster/internal/core/audit/auditdb"
	"muster/internal/infra/db"
	"muster/internal/infra/msg"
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
	// SubjectLabel describes a subject that is known by people's names, such as a transfer. It stands in for the
	// subject's name, so that those names can be changed or erased.
	SubjectLabel msg.Message
	Detail       msg.Message
}

// Record adds an event to the log, in the transaction that made it happen.
func Record(ctx context.Context, tx *db.Tx, orgID uuid.UUID, actor Party, e Event) error {
	q := auditdb.New(tx)
	id := db.NewID()
	wording := Wording{Summary: e.Summary, SubjectLabel: e.SubjectLabel, Detail: e.Detail}
	stored := Stored{Actor: actor, Subject: e.Subject, Wording: wording}
	err := q.Insert(ctx, auditdb.InsertParams{
		OrgID:       orgID,
		ID:          id,
		ActorID:     db.Nullable(actor.ID),
		ActorName:   actor.Name,
		Action:      e.Action,
		SubjectID:   db.Nullable(e.Subject.ID),
		SubjectName: e.Subject.Name,
		Wording:     msg.Encode(wording),
		SearchText:  stored.SearchText(),
		CreatedAt:   tx.Now(),
	})
	if err != nil {
		return err
	}
	for _, named := range wording.ids() {
		if err := q.Mention(ctx, auditdb.MentionParams{OrgID: orgID, EntryID: id, NamedID: named}); err != nil {
			return err
		}
	}
	return nil
}
