package questionnaire

import (
	"context"
	"slices"
	"strconv"
	"time"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/roster"
	"muster/internal/feature/form"
	"muster/internal/feature/questionnaire/questionnairedb"
	"muster/internal/infra/db"
)

// Response is one person's answers, or their lack of any.
type Response struct {
	Person     roster.Brief  `json:"person"`
	AnsweredAt *time.Time    `json:"answered_at"`
	Answers    []form.Answer `json:"answers"`
}

// Tally counts the answers to a question that has few possible ones.
type Tally struct {
	Question form.Question `json:"question"`
	Options  []string      `json:"options"`
	Counts   []int         `json:"counts"`
	Mean     float64       `json:"mean,omitempty" doc:"For a scale."`
}

// Results are what an actor may see of a questionnaire's answers. The tallies
// count only those same people, so a steward's say nothing of anyone else.
type Results struct {
	Questionnaire Questionnaire `json:"questionnaire"`
	Responses     []Response    `json:"responses" nullable:"false"`
	Answered      int           `json:"answered"`
	Tallies       []Tally       `json:"tallies" nullable:"false"`
}

// Results gathers a questionnaire's answers for a leader or a steward.
func (s *Service) Results(ctx context.Context, a access.Actor, slug string, id uuid.UUID) (Results, error) {
	return access.Read(ctx, s.db, a, slug, access.SeeResults, func(tx *db.Tx, st access.Standing) (Results, error) {
		q, err := open(ctx, tx, st, id)
		if err != nil {
			return Results{}, err
		}
		people, err := q.audience(ctx, tx, st.Org)
		if err != nil {
			return Results{}, err
		}
		rows, err := questionnairedb.New(tx).Responses(ctx, questionnairedb.ResponsesParams{
			OrgID:           st.Org.ID,
			QuestionnaireID: id,
		})
		if err != nil {
			return Results{}, err
		}
		if !st.Can(ManageQuestionnaires) {
			var stewarded []uuid.UUID
			stewarded, err = roster.Stewarded(ctx, tx, st)
			if err != nil {
				return Results{}, err
			}
			people = slices.DeleteFunc(people, func(p roster.Brief) bool { return !slices.Contains(stewarded, p.ID) })
		}
		if err != nil {
			return Results{}, err
		}
		return summarize(q, people, rows)
	})
}

func summarize(q Questionnaire, people []roster.Brief, rows []questionnairedb.ResponsesRow) (r Results, err error) {
	byPerson := map[uuid.UUID]questionnairedb.ResponsesRow{}
	for _, row := range rows {
		byPerson[row.PersonID] = row
	}
	r = Results{Questionnaire: q, Responses: make([]Response, len(people)), Tallies: []Tally{}}
	for i, p := range people {
		r.Responses[i].Person = p
		if row, answered := byPerson[p.ID]; answered {
			r.Answered++
			r.Responses[i].AnsweredAt = &row.AnsweredAt
			r.Responses[i].Answers, err = db.FromJSON[[]form.Answer](row.Answers)
			if err != nil {
				return Results{}, err
			}
		}
	}
	for _, question := range q.Questions {
		if len(question.Options()) > 0 {
			r.Tallies = append(r.Tallies, tally(question, r.Responses))
		}
	}
	return r, nil
}

func tally(q form.Question, responses []Response) Tally {
	t := Tally{Question: q, Options: q.Options(), Counts: make([]int, len(q.Options()))}
	var sum, n float64
	for _, r := range responses {
		for _, a := range r.Answers {
			if at := slices.Index(t.Options, a.Value); a.QuestionID == q.ID && at >= 0 {
				t.Counts[at]++
				value, _ := strconv.ParseFloat(a.Value, 64) // it matters only for a scale
				sum = sum + value
				n = n + 1
			}
		}
	}
	if q.Kind == form.Scale && n > 0 {
		t.Mean = sum / n
	}
	return t
}
