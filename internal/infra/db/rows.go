package db

import (
	"context"
	"database/sql"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"iter"
	"strings"
	"time"
)

// Querier is a transaction, fenced or not.
type Querier interface {
	QueryContext(ctx context.Context, query string, args ...any) (*sql.Rows, error)
	QueryRowContext(ctx context.Context, query string, args ...any) *sql.Row
}

// Row is one row of any table, the same from either engine. Each value is nil,
// a bool, an int64, a float64, a string, a time.Time in UTC or a []byte.
type Row struct {
	Columns []string
	Values  []any
}

// Rows yields every row of a table that tx can see, in no order. where, if not
// empty, is a condition such as "org_id = $1", which lets an index be used.
// tx can run nothing else until the loop ends.
func Rows(ctx context.Context, tx Querier, table, where string, args ...any) iter.Seq2[Row, error] {
	query := "SELECT * FROM " + quote(table)
	if where != "" {
		query += " WHERE " + where
	}
	return func(yield func(Row, error) bool) {
		if err := eachRow(ctx, tx, query, args, func(row Row) bool { return yield(row, nil) }); err != nil {
			yield(Row{}, fmt.Errorf("read %s: %w", table, err))
		}
	}
}

func eachRow(ctx context.Context, tx Querier, query string, args []any, more func(Row) bool) error {
	rows, err := tx.QueryContext(ctx, query, args...)
	if err != nil {
		return err
	}
	defer rows.Close()
	columns, kinds, err := describe(rows)
	if err != nil {
		return err
	}
	targets := make([]any, len(columns))
	for rows.Next() {
		values := make([]any, len(columns))
		for i := range values {
			targets[i] = &values[i]
		}
		if err := rows.Scan(targets...); err != nil {
			return err
		}
		for i, value := range values {
			values[i] = kinds[i].portable(value)
		}
		if !more(Row{Columns: columns, Values: values}) {
			return nil
		}
	}
	return rows.Err()
}

// kind is a column's type, with the engines' differences left out.
type kind string

const (
	kindText  kind = "text"
	kindBool  kind = "true or false"
	kindInt   kind = "a whole number"
	kindFloat kind = "a number"
	kindTime  kind = "a time"
	kindBytes kind = "bytes"
)

var kindsByType = map[string]kind{
	"BOOL":             kindBool,
	"BOOLEAN":          kindBool,
	"INT2":             kindInt,
	"INT4":             kindInt,
	"INT8":             kindInt,
	"SMALLINT":         kindInt,
	"INT":              kindInt,
	"INTEGER":          kindInt,
	"BIGINT":           kindInt,
	"FLOAT4":           kindFloat,
	"FLOAT8":           kindFloat,
	"REAL":             kindFloat,
	"DOUBLE PRECISION": kindFloat,
	"TIMESTAMP":        kindTime,
	"TIMESTAMPTZ":      kindTime,
	"BLOB":             kindBytes,
	"BYTEA":            kindBytes,
	"TEXT":             kindText,
	"UUID":             kindText,
}

func describe(rows *sql.Rows) (columns []string, kinds []kind, err error) {
	types, err := rows.ColumnTypes()
	if err != nil {
		return nil, nil, err
	}
	for _, t := range types {
		k, known := kindsByType[strings.ToUpper(t.DatabaseTypeName())]
		if !known {
			return nil, nil, fmt.Errorf(
				"the column %s has the type %q, which is not the same on both engines",
				t.Name(),
				t.DatabaseTypeName(),
			)
		}
		columns = append(columns, t.Name())
		kinds = append(kinds, k)
	}
	return columns, kinds, nil
}

func (k kind) portable(value any) any {
	switch v := value.(type) {
	case int64:
		if k == kindBool {
			return v != 0
		}
	case time.Time:
		return v.UTC()
	case []byte:
		if k == kindText {
			return string(v)
		}
		if v == nil {
			return []byte{}
		}
	}
	return value
}

// fromJSON undoes the JSON encoding of a portable value.
func (k kind) fromJSON(value any) (any, error) {
	switch v := value.(type) {
	case nil:
		return nil, nil
	case bool:
		if k == kindBool {
			return v, nil
		}
	case json.Number:
		switch k {
		case kindInt:
			return v.Int64()
		case kindFloat:
			return v.Float64()
		}
	case string:
		switch k {
		case kindText:
			return v, nil
		case kindTime:
			return time.Parse(time.RFC3339Nano, v)
		case kindBytes:
			return base64.StdEncoding.DecodeString(v)
		}
	}
	return nil, fmt.Errorf("it should be %s", k)
}

func quote(name string) string { return `"` + strings.ReplaceAll(name, `"`, `""`) + `"` }
