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
func (a *Archive) Write(ctx context.Context, w io.Writer) (err error) {
	out := zip.NewWriter(w)
	put := func(name string, method uint16, content []byte) {
		if err != nil {
			return
		}
		var entry io.Writer
		entry, err = out.CreateHeader(&zip.FileHeader{Name: name, Method: method, Modified: a.made})
		if err == nil {
			_, err = entry.Write(content)
		}
	}
	putJSON := func(name string, value any) {
		content, jsonErr := json.MarshalIndent(value, "", " ")
		err = errors.Join(err, jsonErr)
		put("json/"+name+".json", zip.Deflate, content)
	}
	put("README.txt", zip.Deflate, []byte(readme))
	for name, value := range a.more {
		putJSON(name, value)
	}
	for _, name := range slices.Sorted(maps.Keys(a.tables)) {
		putJSON(name, a.tables[name].rows)
		put("csv/"+name+".csv", zip.Deflate, a.tables[name].csv())
	}
	for _, key := range slices.Sorted(maps.Keys(a.keys)) {
		content, readErr := a.files.Read(ctx, key)
		if errors.Is(readErr, fs.ErrNotExist) {
			continue // deleted since its record was read
		}
		if err = errors.Join(err, readErr); err != nil {
			return err
		}
		put("files/"+key+extensions[http.DetectContentType(content)], zip.Store, content)
	}
	if err != nil {
		return err // without its directory, a part of a zip cannot pass for the whole
	}
	return out.Close()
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
