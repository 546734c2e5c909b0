package kit

import (
	"database/sql"
	"os"
	"path/filepath"

	"muster/internal/infra/db"
)

// Rows runs a query across every tenant, and returns each value as text. NULL is empty.
func (s *Site) Rows(query string, args ...any) [][]string {
	s.T.Helper()
	all, err := db.ReadResult(s.T.Context(), s.DB, db.System(), func(tx *db.Tx) ([][]string, error) {
		rows, err := tx.QueryContext(s.T.Context(), query, args...)
		if err != nil {
			return nil, err
		}
		defer rows.Close()
		return readRows(rows)
	})
	if err != nil {
		s.T.Fatal(err)
	}
	return all
}

func readRows(rows *sql.Rows) ([][]string, error) {
	columns, err := rows.Columns()
	if err != nil {
		return nil, err
	}
	values := make([]sql.NullString, len(columns))
	targets := make([]any, len(columns))
	for i := range values {
		targets[i] = &values[i]
	}
	var all [][]string
	for rows.Next() {
		if err := rows.Scan(targets...); err != nil {
			return nil, err
		}
		row := make([]string, len(values))
		for i, value := range values {
			row[i] = value.String
		}
		all = append(all, row)
	}
	return all, rows.Err()
}

// Files lists the paths of the uploads that are on the disk.
func (s *Site) Files() []string {
	files, _ := filepath.Glob(filepath.Join(s.FileDir, "*", "*")) // the pattern is valid
	return files
}

// DeleteAll deletes every organization, account, job and file, which is much quicker than starting another site. Use it
// only on a site that was started with WithoutJobs.
func (s *Site) DeleteAll() {
	s.T.Helper()
	statements := []string{
		`DELETE FROM public.consents`,
		`DELETE FROM public.organizations`,
		`DELETE FROM public.accounts`,
		`DELETE FROM public.outbox`,
		`DELETE FROM public.throttles`,
		`DELETE FROM river_job`,
	}
	err := s.DB.Write(s.T.Context(), db.System().Exclusive(), func(tx *db.Tx) error {
		for _, statement := range statements {
			if _, err := tx.ExecContext(s.T.Context(), statement); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		s.T.Fatal(err)
	}
	for _, file := range s.Files() {
		if err := os.Remove(file); err != nil {
			s.T.Fatal(err)
		}
	}
}
