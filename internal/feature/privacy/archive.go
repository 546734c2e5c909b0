package privacy

import (
	"archive/zip"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"net/http"
	"slices"
	"time"

	"muster/internal/infra/blob"
	"muster/internal/infra/db"
	"muster/internal/infra/sheet"
)

type table struct {
	columns []string
	rows    []map[string]any
}

// Archive is an export that has been read and allowed, and has yet to be written.
type Archive struct {
	Name string

	made   time.Time
	files  *blob.Files
	tables map[string]*table
	more   map[string]any
	keys   map[string]bool
}

func (s *Service) newArchive(name string, now time.Time) *Archive {
	return &Archive{
		Name:   name + ".zip",
		made:   now,
		files:  s.files,
		tables: map[string]*table{},
		more:   map[string]any{},
		keys:   map[string]bool{},
	}
}

// take adds a table's rows that meet a condition, and the files that they name.
func (a *Archive) take(s *script, name, where string, args ...any) {
	if s.err != nil {
		return
	}
	declared := db.TableNamed(name)
	allowed := declared.ExportedColumns()
	var columns []string
	var rows []exportedRow
	for stored, err := range db.Rows(s.ctx, s.tx, name, where+" ORDER BY 1, 2", args...) {
		if err != nil {
			s.keepError(err)
			return
		}
		row := exportedRow{}
		columns = columns[:0]
		for i, column := range stored.Columns {
			if slices.Contains(allowed, column) {
				columns = append(columns, column)
				row[column] = stored.Values[i]
			}
		}
		rows = append(rows, row)
		s.keepError(a.takeFiles(declared, row))
	}
	if len(rows) == 0 {
		return
	}
	putIntoWords(s, name, rows)
	if a.tables[name] == nil {
		a.tables[name] = &table{columns: columns}
	}
	a.tables[name].rows = append(a.tables[name].rows, rows...)
}

// takeFiles adds the files that one row of a table names.
func (a *Archive) takeFiles(declared db.Table, row exportedRow) error {
	for _, column := range declared.Files {
		value, _ := row[column.Name].(string)
		keys, err := column.Keys(value)
		if err != nil {
			return err
		}
		for _, key := range keys {
			a.keys[key] = true
		}
	}
	return nil
}

const readme = `This export was made by Muster.

json/   One file for each kind of record, with exact values.
csv/    The same for a spreadsheet. Text that starts with = + - or @ has a ' put before it.
files/  Documents and photos, named by the key in the record that they belong to.

Records point at each other by id. Amounts are in minor units, such as cents. Times are in UTC.
Passwords, keys and other secrets are left out.
`

var extensions = map[string]string{"application/pdf": ".pdf", "image/jpeg": ".jpg", "image/png": ".png"}

// Write sends it as a zip file, holding one upload in memory at a time.
func (a *Archive) Write(ctx context.Context, w io.Writer) error {
	// The zip is closed only after a success. Without its directory, a part of it cannot pass for the whole.
	out := zip.NewWriter(w)
	if err := a.put(out, "README.txt", zip.Deflate, []byte(readme)); err != nil {
		return err
	}
	for name, value := range a.more {
		if err := a.putJSON(out, name, value); err != nil {
			return err
		}
	}
	for _, name := range slices.Sorted(maps.Keys(a.tables)) {
		if err := a.putJSON(out, name, a.tables[name].rows); err != nil {
			return err
		}
		if err := a.put(out, "csv/"+name+".csv", zip.Deflate, a.tables[name].csv()); err != nil {
			return err
		}
	}
	for _, key := range slices.Sorted(maps.Keys(a.keys)) {
		content, err := a.files.Read(ctx, key)
		if errors.Is(err, fs.ErrNotExist) {
			// It was deleted after its record was read.
			continue
		}
		if err != nil {
			return err
		}
		name := "files/" + key + extensions[http.DetectContentType(content)]
		if err := a.put(out, name, zip.Store, content); err != nil {
			return err
		}
	}
	return out.Close()
}

func (a *Archive) putJSON(out *zip.Writer, name string, value any) error {
	content, err := json.MarshalIndent(value, "", " ")
	if err != nil {
		return err
	}
	return a.put(out, "json/"+name+".json", zip.Deflate, content)
}

func (a *Archive) put(out *zip.Writer, name string, method uint16, content []byte) error {
	entry, err := out.CreateHeader(&zip.FileHeader{Name: name, Method: method, Modified: a.made})
	if err != nil {
		return err
	}
	_, err = entry.Write(content)
	return err
}

func (t table) csv() []byte {
	lines := [][]string{t.columns}
	for _, row := range t.rows {
		line := make([]string, len(t.columns))
		for i, name := range t.columns {
			if at, ok := row[name].(time.Time); ok {
				line[i] = at.UTC().Format(time.RFC3339)
			} else if row[name] != nil {
				line[i] = fmt.Sprint(row[name])
			}
		}
		lines = append(lines, line)
	}
	return sheet.CSV(lines)
}
