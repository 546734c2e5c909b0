package blob

import (
	"fmt"

	"muster/internal/infra/db"
)

// Column is a column that names stored files.
type Column struct {
	Table, Name string
	// List marks one that holds a JSON array of keys, and not a single key.
	List bool
}

// Columns lists every column that names a stored file. A file that none of them names is deleted,
// so a test compares the list with the schema.
var Columns = []Column{
	{Table: "accounts", Name: "photo"},
	{Table: "accounts", Name: "photo_source"},
	{Table: "brands", Name: "logo"},
	{Table: "documents", Name: "file_key"},
	{Table: "imports", Name: "file_key"},
	{Table: "join_requests", Name: "photo"},
	{Table: "memories", Name: "files", List: true},
	{Table: "people", Name: "photo"},
}

// Keys reads one of the column's values.
func (c Column) Keys(value string) ([]string, error) {
	if value == "" {
		return nil, nil
	}
	if !c.List {
		return []string{value}, nil
	}
	keys, err := db.FromJSON[[]string](value)
	if err != nil {
		return nil, fmt.Errorf("read %s.%s: %w", c.Table, c.Name, err)
	}
	return keys, nil
}
