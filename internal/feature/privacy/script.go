package privacy

import (
	"context"
	"fmt"

	"github.com/google/uuid"

	"muster/internal/infra/db"
)

// script runs statements until one fails, so that a long erasure reads straight through.
type script struct {
	ctx context.Context
	tx  *db.Tx
	err error
}

func (s *script) keepError(err error) {
	if s.err == nil {
		s.err = err
	}
}

func (s *script) exec(statement string, args ...any) {
	if s.err != nil {
		return
	}
	if _, err := s.tx.ExecContext(s.ctx, statement, args...); err != nil {
		s.err = fmt.Errorf("%s: %w", statement, err)
	}
}

// rowsOf returns the rows that a statement gives, each read into the fields of a T.
func rowsOf[T any](s *script, fields func(*T) []any, statement string, args ...any) []T {
	if s.err != nil {
		return nil
	}
	rows, err := s.tx.QueryContext(s.ctx, statement, args...)
	if err != nil {
		s.err = fmt.Errorf("%s: %w", statement, err)
		return nil
	}
	defer rows.Close()
	var all []T
	for rows.Next() {
		var one T
		if err := rows.Scan(fields(&one)...); err != nil {
			s.err = fmt.Errorf("%s: %w", statement, err)
			return nil
		}
		all = append(all, one)
	}
	s.keepError(rows.Err())
	return all
}

// column returns the one column that a statement gives.
func column[T any](s *script, statement string, args ...any) []T {
	return rowsOf(s, func(value *T) []any { return []any{value} }, statement, args...)
}

func (s *script) ids(statement string, args ...any) []uuid.UUID {
	return column[uuid.UUID](s, statement, args...)
}

func (s *script) texts(statement string, args ...any) []string {
	return column[string](s, statement, args...)
}

// rowText is one text of one row.
type rowText struct {
	id   uuid.UUID
	text string
}

func (s *script) values(statement string, args ...any) []rowText {
	return rowsOf(s, func(v *rowText) []any { return []any{&v.id, &v.text} }, statement, args...)
}

// editColumn rewrites a text in the rows that meet a condition. Its parameters are the organization and one more.
func (s *script) editColumn(table, name string, edit func(string) string, where string, org, id uuid.UUID) {
	for _, row := range s.values(`SELECT id, `+name+` FROM `+table+` WHERE `+where, org, id) {
		if edited := edit(row.text); edited != row.text {
			s.exec(`UPDATE public.`+table+` SET `+name+` = $3 WHERE org_id = $1 AND id = $2`, org, row.id, edited)
		}
	}
}

// among tests a column against a db.IDList in parameter n.
func among(n int) string { return fmt.Sprintf("= ANY(string_to_array($%d::text, ',')::uuid[])", n) }

// holds tests for the text in parameter n, with no wildcards and the same case rules on both engines.
func holds(expression string, n int) string {
	return fmt.Sprintf("replace(%[1]s, $%[2]d::text, '') <> %[1]s", expression, n)
}

// mentions tests for the ID in parameter n. It is quicker than holds.
func mentions(expression string, n int) string {
	return fmt.Sprintf("%s LIKE '%%' || $%d::text || '%%'", expression, n)
}
