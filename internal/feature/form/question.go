// Package form is the questions that leaders write, and the answers people give.
package form

import (
	"slices"
	"strings"

	"github.com/google/uuid"

	"muster/internal/infra/input"
	"muster/internal/infra/msg"
)

// Limits of a form.
const (
	MaxQuestions = 50
	MaxLabel     = 300
	MaxChoices   = 100
	ScaleTop     = 5
	MaxChoice    = 200
)

// Kind is the sort of answer that a question takes.
type Kind string

// The kinds of question.
const (
	Text   Kind = "text"
	Choice Kind = "choice"
	YesNo  Kind = "yes_no"
	Date   Kind = "date"
	// Scale runs from 1 to ScaleTop.
	Scale Kind = "scale"
)

// Kinds lists every kind, in the order in which they are offered.
var Kinds = []Kind{Text, Choice, YesNo, Date, Scale}

// Label is the kind's name on screen.
func (k Kind) Label() string {
	return map[Kind]string{
		Text:   "Text",
		Choice: "Choice from a list",
		YesNo:  "Yes or no",
		Date:   "Date",
		Scale:  "Scale from 1 to 5",
	}[k]
}

// Draft is a question as its author writes it.
type Draft struct {
	Label    string   `json:"label" doc:"Required. The question, up to 300 characters."`
	Kind     Kind     `json:"kind" doc:"Required. One of text, choice, yes_no, date and scale."`
	Choices  []string `json:"choices" doc:"For a choice: 2 to 100, of up to 200 characters each."`
	Required bool     `json:"required"`
}

// Question is a saved Draft.
type Question struct {
	ID uuid.UUID `json:"id"`
	Draft
}

// Clean checks a draft. Blank and repeated choices are dropped.
func (d Draft) Clean() (Draft, error) {
	var check input.Check
	clean := Draft{
		Label:    check.Line("label", "the question", d.Label, MaxLabel),
		Kind:     d.Kind,
		Choices:  []string{},
		Required: d.Required,
	}
	if !slices.Contains(Kinds, d.Kind) {
		check.Fail("kind", "Choose the kind of answer: text, choice, yes_no, date or scale.")
	}
	if d.Kind != Choice {
		return clean, check.Err()
	}
	for _, raw := range d.Choices {
		choice := check.OptionalLine("choices", "each choice", raw, MaxChoice)
		if choice != "" && clean.match(choice) == "" && len(clean.Choices) <= MaxChoices {
			clean.Choices = append(clean.Choices, choice)
		}
	}
	if len(clean.Choices) < 2 || len(clean.Choices) > MaxChoices {
		check.Fail("choices",
			"Give between 2 and {limit} different choices, one on each line.", msg.Number("limit", MaxChoices))
	}
	return clean, check.Err()
}

// match finds the choice that was meant, whatever its case.
func (d Draft) match(typed string) string {
	for _, choice := range d.Choices {
		if strings.EqualFold(choice, typed) {
			return choice
		}
	}
	return ""
}

// JoinChoices is how choices are stored and typed: one on each line.
func JoinChoices(choices []string) string { return strings.Join(choices, "\n") }

// SplitChoices undoes JoinChoices.
func SplitChoices(text string) []string {
	return append([]string{}, strings.FieldsFunc(text, func(r rune) bool { return r == '\n' })...)
}

// Options lists every possible answer, if there are few.
func (d Draft) Options() []string {
	switch d.Kind {
	case YesNo:
		return []string{"yes", "no"}
	case Scale:
		return strings.Split("123456789"[:ScaleTop], "")
	default:
		return d.Choices
	}
}
