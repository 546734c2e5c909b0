package kit

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"muster/internal/infra/db"
)

// Traces lists where any of the texts is kept, whatever its case: in a table, a queued job or a file.
func (s *Site) Traces(texts ...string) (found []string) {
	s.T.Helper()
	search := func(where, content string) {
		for _, text := range texts {
			if strings.Contains(strings.ToLower(content), strings.ToLower(text)) {
				found = append(found, fmt.Sprintf("%s: %.300s", where, content))
			}
		}
	}
	err := s.DB.Read(s.T.Context(), db.System(), func(tx *db.Tx) error {
		for _, table := range append([]db.Table{{Name: "river_job"}}, db.Tables()...) {
			if err := eachValue(s, tx, table.Name, search); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		s.T.Fatal(err)
	}
	files, _ := filepath.Glob(filepath.Join(s.FileDir, "*", "*")) // the pattern is valid
	for _, name := range files {
		content, _ := os.ReadFile(name) // one that has just been deleted holds nothing
		search("a file", string(content))
	}
	return found
}

func eachValue(s *Site, tx *db.Tx, table string, visit func(where, value string)) error {
	rows, err := tx.QueryContext(s.T.Context(), "SELECT * FROM "+table)
	if err != nil {
		return err
	}
	defer rows.Close()
	columns, err := rows.Columns()
	values := make([]any, len(columns))
	targets := make([]any, len(columns))
	for i := range values {
		targets[i] = &values[i]
	}
	for err == nil && rows.Next() {
		err = rows.Scan(targets...)
		for i, value := range values {
			visit(table+"."+columns[i], fmt.Sprintf("%s", value))
		}
	}
	if err != nil {
		return err
	}
	return rows.Err()
}

// WantNoTrace checks that none of the texts is kept anywhere, once the jobs are done.
func (s *Site) WantNoTrace(texts ...string) {
	s.T.Helper()
	s.AwaitJobs()
	for _, trace := range s.Traces(texts...) {
		s.T.Errorf("still kept in %s", trace)
	}
}

// AwaitFirstSweep waits for the sweep that a site runs as it starts, and for the jobs that it leaves.
func (s *Site) AwaitFirstSweep() {
	s.T.Helper()
	s.Eventually("the first sweep is done", func() bool {
		return s.Count(`SELECT count(*) FROM river_job WHERE kind = 'sweep' AND state = 'completed'`) > 0
	})
	s.AwaitJobs()
}

// SweepAfter moves the clock on by some days, and runs the hourly job.
func (s *Site) SweepAfter(days int) {
	s.T.Helper()
	s.Clock.Set(s.Clock.Now().AddDate(0, 0, days))
	if err := s.Sweep(s.T.Context()); err != nil {
		s.T.Fatal(err)
	}
}
