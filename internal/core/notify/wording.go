package notify

import (
	"slices"
	"strings"

	"github.com/google/uuid"

	"muster/internal/core/notify/notifydb"
	"muster/internal/infra/input"
	"muster/internal/infra/msg"
)

// Wording is what a notice says, as its wording column holds it.
type Wording struct {
	Title   msg.Message `json:"title"`
	Body    msg.Message `json:"body,omitzero"`
	Action  msg.Message `json:"action,omitzero"`
	QuoteOf uuid.UUID   `json:"quote_of,omitzero"`
}

// IsZero reports whether there is no wording, as in an old notice that holds only English text.
func (w Wording) IsZero() bool { return w.Title.IsZero() }

// Map rewrites every argument.
func (w Wording) Map(rewrite msg.Rewrite) Wording {
	w.Title = w.Title.Map(rewrite)
	w.Body = w.Body.Map(rewrite)
	w.Action = w.Action.Map(rewrite)
	return w
}

// SearchText is what a search of the inbox looks through.
func (w Wording) SearchText() string { return input.Fold(w.Title.String() + " " + w.Body.String()) }

func (w Wording) ids() []uuid.UUID { return msg.IDs(w.Title, w.Body, w.Action) }

// wordingOf reads a stored notice. One that holds English text becomes messages that say just that.
func wordingOf(row notifydb.Notification) (Wording, error) {
	if row.Wording != "" {
		return msg.Decode[Wording](row.Wording)
	}
	return Wording{
		Title:  msg.Just(msg.Text("title", row.Title)),
		Body:   msg.Just(msg.Text("body", row.Body)),
		Action: msg.Just(msg.Text("action", row.Action)),
	}, nil
}

// mentionsOf lists the IDs whose erasure must also erase the mail and the text that were made from a notice.
func mentionsOf(row notifydb.Notification, w Wording) []uuid.UUID {
	ids := append(w.ids(), row.ID, w.QuoteOf)
	for part := range strings.SplitSeq(row.Path, "/") {
		if id, err := uuid.Parse(part); err == nil {
			ids = append(ids, id)
		}
	}
	return slices.DeleteFunc(ids, func(id uuid.UUID) bool { return id == uuid.Nil })
}
