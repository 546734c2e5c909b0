package audit

import (
	"cmp"
	"strings"

	"github.com/google/uuid"

	"muster/internal/infra/input"
	"muster/internal/infra/msg"
)

// Wording is what an entry says, as its wording column holds it.
type Wording struct {
	Summary      msg.Message `json:"summary"`
	SubjectLabel msg.Message `json:"called,omitzero"`
	Detail       msg.Message `json:"detail,omitzero"`
}

// IsZero reports whether there is no wording, as in an old entry that holds only English text.
func (w Wording) IsZero() bool { return w.Summary.IsZero() }

// Map rewrites every argument.
func (w Wording) Map(rewrite msg.Rewrite) Wording {
	return Wording{
		Summary:      w.Summary.Map(rewrite),
		SubjectLabel: w.SubjectLabel.Map(rewrite),
		Detail:       w.Detail.Map(rewrite),
	}
}

func (w Wording) ids() []uuid.UUID { return msg.IDs(w.Summary, w.SubjectLabel, w.Detail) }

// Stored is an entry before it is put into words.
type Stored struct {
	Actor, Subject Party
	Wording        Wording
	// Phrase and Detail are the English of an entry that has no wording. Phrase has {} where the subject goes.
	Phrase, Detail string
}

// SubjectName is what the entry's subject goes by.
func (s Stored) SubjectName(l msg.Language) string {
	return cmp.Or(s.Subject.Name, s.Wording.SubjectLabel.In(l))
}

// Words puts the entry into words.
func (s Stored) Words(l msg.Language) (summary, detail string) {
	if s.Wording.IsZero() {
		return s.Actor.Name + " " + strings.Replace(s.Phrase, "{}", s.Subject.Name, 1), s.Detail
	}
	whole := s.Wording.Summary.With(msg.Text("actor", s.Actor.Name), msg.Text("subject", s.SubjectName(l)))
	return whole.In(l), s.Wording.Detail.In(l)
}

// SearchText is what a search of the log looks through.
func (s Stored) SearchText() string {
	summary, detail := s.Words(msg.Language{})
	return input.Fold(summary + " " + detail)
}

func (s Stored) ids() []uuid.UUID {
	return append(s.Wording.ids(), s.Actor.ID, s.Subject.ID)
}

func (s Stored) renamed(names Names) Stored {
	s.Actor.Name = names.Of(s.Actor)
	s.Subject.Name = names.Of(s.Subject)
	s.Wording = s.Wording.Map(msg.Rename(names.Of))
	return s
}
