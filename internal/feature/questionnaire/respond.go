package questionnaire

import (
	"context"
	"slices"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/group"
	"muster/internal/core/roster"
	"muster/internal/feature/form"
	"muster/internal/feature/questionnaire/questionnairedb"
	"muster/internal/infra/db"
	"muster/internal/infra/input"
)

// Assignment is an open questionnaire for the actor, or for one of their children.
type Assignment struct {
	Questionnaire
	Person   roster.Brief  `json:"person"`
	Answered bool          `json:"answered"`
	Answers  []form.Answer `json:"answers"`
}

func assignments(ctx context.Context, tx *db.Tx, st access.Standing) (found []Assignment, err error) {
	list, err := all(ctx, tx, st.Org.ID)
	if err != nil {
		return nil, err
	}
	list = slices.DeleteFunc(list, func(q Questionnaire) bool { return q.Status != Open })
	if len(list) == 0 {
		return nil, nil
	}
	household, err := roster.Household(ctx, tx, st)
	if err != nil {
		return nil, err
	}
	placements, err := group.Placements(ctx, tx, st.Org, roster.IDs(household)...)
	if err != nil {
		return nil, err
	}
	responses, err := questionnairedb.New(tx).ResponsesOfPeople(ctx, questionnairedb.ResponsesOfPeopleParams{
		OrgID:  st.Org.ID,
		People: db.IDList(roster.IDs(household)),
	})
	if err != nil {
		return nil, err
	}
	for _, q := range list {
		for _, person := range household {
			placed := slices.ContainsFunc(placements, func(p group.Placement) bool {
				return p.GroupID == q.GroupID && p.PersonID == person.ID && !p.Steward
			})
			if !placed && (q.GroupID != uuid.Nil || person.Child) {
				continue
			}
			a := Assignment{Questionnaire: q, Person: person}
			for _, r := range responses {
				if r.QuestionnaireID == q.ID && r.PersonID == person.ID {
					a.Answered = true
					a.Answers, err = db.FromJSON[[]form.Answer](r.Answers)
					if err != nil {
						return nil, err
					}
				}
			}
			found = append(found, a)
		}
	}
	return found, nil
}

func assignment(ctx context.Context, tx *db.Tx, st access.Standing, id, person uuid.UUID) (Assignment, error) {
	found, err := assignments(ctx, tx, st)
	if err != nil {
		return Assignment{}, err
	}
	at := slices.IndexFunc(found, func(a Assignment) bool { return a.ID == id && a.Person.ID == person })
	if at < 0 {
		return Assignment{}, errNoSuchQuestionnaire
	}
	return found[at], nil
}

// Assignments lists what the actor can answer.
func (s *Service) Assignments(ctx context.Context, a access.Actor, slug string) ([]Assignment, error) {
	return access.Read(ctx, s.db, a, slug, access.Belong, func(tx *db.Tx, st access.Standing) ([]Assignment, error) {
		return assignments(ctx, tx, st)
	})
}

// Assignment opens one of Assignments.
func (s *Service) Assignment(
	ctx context.Context,
	a access.Actor,
	slug string,
	id, person uuid.UUID,
) (Assignment, error) {
	return access.Read(ctx, s.db, a, slug, access.Belong, func(tx *db.Tx, st access.Standing) (Assignment, error) {
		return assignment(ctx, tx, st, id, person)
	})
}

// Respond stores a person's answers, replacing any earlier ones.
func (s *Service) Respond(
	ctx context.Context,
	a access.Actor,
	slug string,
	id, person uuid.UUID,
	given form.Given,
) error {
	return access.Write(ctx, s.db, a, slug, access.Belong, func(tx *db.Tx, st access.Standing) error {
		asked, err := assignment(ctx, tx, st, id, person)
		if err != nil {
			return err
		}
		var check input.Check
		answers := form.CheckAnswers(&check, asked.Questions, given)
		if err := check.Err(); err != nil {
			return err
		}
		return questionnairedb.New(tx).Respond(ctx, questionnairedb.RespondParams{
			OrgID:           st.Org.ID,
			QuestionnaireID: id,
			PersonID:        person,
			Answers:         db.ToJSON(answers),
			AnsweredAt:      tx.Now(),
		})
	})
}
