// Package report rolls counts up a network. It names no person, so it covers
// every organization below, whatever each shares.
package report

import (
	"context"
	"strconv"

	"muster/internal/core/access"
	"muster/internal/infra/db"
	"muster/internal/infra/sheet"
)

const months = 12

// Service holds the report use cases.
type Service struct{ db *db.DB }

// New makes the service.
func New(d *db.DB) *Service { return &Service{db: d} }

// Figures count an organization and everything below it. One account counts once.
type Figures struct {
	Slug            string   `json:"slug"`
	Name            string   `json:"name"`
	Members         int64    `json:"members" doc:"Everyone on a roster, children included."`
	Children        int64    `json:"children"`
	Volunteers      int64    `json:"volunteers" doc:"Those with a role, other than admin, that takes the training."`
	Waiting         int64    `json:"waiting_requests"`
	HoursToDecision *float64 `json:"hours_to_decision" doc:"The mean over the last twelve months; null if none was decided."`
	TrainingDone    int64    `json:"training_done"`
}

// Month is how many members there were at the end of one month or, for this month, how many there are now.
type Month struct {
	Month   string `json:"month" doc:"YYYY-MM."`
	Members int64  `json:"members"`
}

// Report is an organization's total, its growth, and each branch directly below.
type Report struct {
	Total    Figures   `json:"total"`
	Growth   []Month   `json:"growth" nullable:"false"`
	Branches []Figures `json:"branches" nullable:"false"`
}

// Rollup makes an organization's report.
func (s *Service) Rollup(ctx context.Context, a access.Actor, slug string) (Report, error) {
	return access.Read(ctx, s.db, a, slug, access.ViewReports,
		func(tx *db.Tx, st access.Standing) (r Report, err error) {
			err = tx.Within(ctx, db.Scope{Org: st.Org.ID, Reach: db.SharesCounts}, func() error {
				r, err = count(ctx, tx, st.Org)
				return err
			})
			return r, err
		})
}

// CSV has a row for the total and for each branch, and then the growth.
func (r Report) CSV() []byte {
	number := func(n int64) string { return strconv.FormatInt(n, 10) }
	rows := [][]string{
		{"Organization", "Members", "Children", "Volunteers", "Waiting requests", "Hours to decision", "Training done"},
	}
	r.Total.Name += " (total)"
	for _, f := range append([]Figures{r.Total}, r.Branches...) {
		hours := ""
		if f.HoursToDecision != nil {
			hours = strconv.FormatFloat(*f.HoursToDecision, 'f', 1, 64)
		}
		rows = append(rows, []string{
			f.Name,
			number(f.Members),
			number(f.Children),
			number(f.Volunteers),
			number(f.Waiting),
			hours,
			number(f.TrainingDone),
		})
	}
	rows = append(rows, nil, []string{"Month", "Members"})
	for _, m := range r.Growth {
		rows = append(rows, []string{m.Month, number(m.Members)})
	}
	return sheet.CSV(rows)
}
