package form

import (
	"slices"

	"github.com/google/uuid"

	"muster/internal/infra/db"
	"muster/internal/infra/fault"
	"muster/internal/infra/msg"
)

// Form is questions in the order in which they are asked.
type Form []Question

// Find returns the place of a question.
func (f Form) Find(id uuid.UUID) (int, error) {
	at := slices.IndexFunc(f, func(q Question) bool { return q.ID == id })
	if at < 0 {
		return at, fault.New(fault.NotFound, "That question was not found. It may have been deleted.")
	}
	return at, nil
}

// Edit is one change to a form.
type Edit struct {
	// Verb says what was done, in the past tense.
	Verb string
	// Apply may reuse its argument. It also returns the question concerned.
	Apply func(Form) (Form, Question, error)
}

// Add puts a question last.
func Add(draft Draft) Edit {
	return Edit{Verb: "added", Apply: func(f Form) (Form, Question, error) {
		if len(f) >= MaxQuestions {
			return nil, Question{}, fault.New(fault.Conflict,
				"A form can have {limit} questions. Delete one first.", msg.Number("limit", MaxQuestions))
		}
		clean, err := draft.Clean()
		if err != nil {
			return nil, Question{}, err
		}
		q := Question{ID: db.NewID(), Draft: clean}
		return append(f, q), q, nil
	}}
}

// Rewrite replaces a question in its place.
func Rewrite(id uuid.UUID, draft Draft) Edit {
	return editAt("edited", id, func(f Form, at int) (_ Form, err error) {
		f[at].Draft, err = draft.Clean()
		return f, err
	})
}

// Remove deletes a question.
func Remove(id uuid.UUID) Edit {
	return editAt("deleted", id, func(f Form, at int) (Form, error) { return slices.Concat(f[:at], f[at+1:]), nil })
}

// Move puts a question at a position, counted from 1.
func Move(id uuid.UUID, position int) Edit {
	return editAt("moved", id, func(f Form, at int) (Form, error) {
		if position < 1 || position > len(f) {
			return nil, fault.OnField(fault.Invalid, "position",
				"Choose a position from 1 to {last}.", msg.Number("last", len(f)))
		}
		return slices.Insert(slices.Concat(f[:at], f[at+1:]), position-1, f[at]), nil
	})
}

func editAt(verb string, id uuid.UUID, change func(Form, int) (Form, error)) Edit {
	return Edit{Verb: verb, Apply: func(f Form) (Form, Question, error) {
		at, err := f.Find(id)
		if err != nil {
			return nil, Question{}, err
		}
		after, err := change(f, at)
		return after, f[at], err
	}}
}
