package joining

import (
	"context"
	"slices"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/audit"
	"muster/internal/feature/form"
	"muster/internal/feature/joining/joiningdb"
	"muster/internal/infra/db"
	"muster/internal/infra/msg"
)

func loadQuestions(ctx context.Context, tx *db.Tx, orgID uuid.UUID) (form.Form, error) {
	rows, err := joiningdb.New(tx).ListQuestions(ctx, orgID)
	if err != nil {
		return nil, err
	}
	questions := make(form.Form, len(rows))
	for i, r := range rows {
		questions[i] = form.Question{
			ID: r.ID,
			Draft: form.Draft{
				Label:    r.Label,
				Kind:     form.Kind(r.Kind),
				Choices:  form.SplitChoices(r.Choices),
				Required: r.Required,
			},
		}
	}
	return questions, nil
}

// Questions lists the sign-up questions for those who edit them.
func (s *Service) Questions(ctx context.Context, a access.Actor, slug string) (form.Form, error) {
	return access.Read(ctx, s.db, a, slug, access.ManageSettings,
		func(tx *db.Tx, st access.Standing) (form.Form, error) {
			return loadQuestions(ctx, tx, st.Org.ID)
		})
}

// EditQuestions makes one change to the sign-up questions, and returns the
// question that it was about.
func (s *Service) EditQuestions(
	ctx context.Context,
	a access.Actor,
	slug string,
	edit form.Edit,
) (form.Question, error) {
	return access.WriteResult(ctx, s.db, a, slug, access.ManageSettings,
		func(tx *db.Tx, st access.Standing) (form.Question, error) {
			before, err := loadQuestions(ctx, tx, st.Org.ID)
			if err != nil {
				return form.Question{}, err
			}
			after, subject, err := edit.Apply(slices.Clone(before))
			if err != nil {
				return subject, err
			}
			q := joiningdb.New(tx)
			if len(after) < len(before) {
				err := q.DeleteQuestion(ctx, joiningdb.DeleteQuestionParams{OrgID: st.Org.ID, ID: subject.ID})
				if err != nil {
					return subject, err
				}
			}
			for i, question := range after {
				err := q.SaveQuestion(ctx, joiningdb.SaveQuestionParams{
					OrgID: st.Org.ID, ID: question.ID, Label: question.Label, Kind: string(question.Kind),
					Choices: form.JoinChoices(question.Choices), Required: question.Required, Position: int32(i),
				})
				if err != nil {
					return subject, err
				}
			}
			return subject, st.Record(ctx, tx, audit.Event{
				Action:  "signup_question." + edit.Verb,
				Summary: questionSummaries[edit.Verb],
				Subject: audit.Party{ID: subject.ID, Name: subject.Label},
			})
		})
}

// questionSummaries word each form.Edit for the audit log, by its verb.
var questionSummaries = map[string]msg.Message{
	"added":   msg.New("{actor} added the sign-up question “{subject}”"),
	"edited":  msg.New("{actor} edited the sign-up question “{subject}”"),
	"deleted": msg.New("{actor} deleted the sign-up question “{subject}”"),
	"moved":   msg.New("{actor} moved the sign-up question “{subject}”"),
}
