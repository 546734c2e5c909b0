package backup

import (
	"archive/zip"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"iter"
	"maps"
	"os"
	"slices"
	"strings"

	"muster/internal/infra/blob"
	"muster/internal/infra/db"
)

// maxInMemory limits the entries that are read whole: the manifest, the key and each file.
const maxInMemory = 1 << 30

// Archive is a backup whose every entry has been checked.
type Archive struct {
	Manifest Manifest

	entries fs.FS
	file    *os.File
}

// Open reads the whole archive and checks it against its manifest.
func Open(ctx context.Context, path string) (*Archive, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	a, err := verify(ctx, file)
	if err != nil {
		return nil, errors.Join(fmt.Errorf("%s cannot be restored: %w", path, err), file.Close())
	}
	return a, nil
}

// Close releases the file.
func (a *Archive) Close() error { return a.file.Close() }

func verify(ctx context.Context, file *os.File) (*Archive, error) {
	info, err := file.Stat()
	if err != nil {
		return nil, err
	}
	if info.IsDir() {
		return nil, errors.New("it is a folder; give the .zip file that muster backup wrote")
	}
	zipped, err := zip.NewReader(file, info.Size())
	if err != nil {
		return nil, errors.New("it is not a whole zip file; if it was copied or downloaded, do that again")
	}
	a := &Archive{entries: zipped, file: file}
	// Unpacking an archive and packing it again tends to put it in a folder.
	if nested, _ := fs.Glob(zipped, "*/"+manifestEntry); len(nested) == 1 {
		a.entries, err = fs.Sub(zipped, strings.TrimSuffix(nested[0], "/"+manifestEntry))
		if err != nil {
			return nil, err
		}
	}
	if err := a.readManifest(); err != nil {
		return nil, err
	}
	for _, name := range slices.Sorted(maps.Keys(a.Manifest.SHA256)) {
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if err := a.checkEntry(name); err != nil {
			return nil, fmt.Errorf("it is damaged at %s: %w; use another copy", name, err)
		}
	}
	return a, nil
}

func (a *Archive) readManifest() error {
	text, err := a.read(manifestEntry)
	if errors.Is(err, fs.ErrNotExist) {
		return errors.New("it is not a Muster backup, as it has no " + manifestEntry)
	}
	m := &a.Manifest
	if err == nil {
		err = json.Unmarshal(text, m)
	}
	switch {
	case m.Format > format:
		return fmt.Errorf(
			"it is in format %d and this Muster reads up to %d: use Muster %s or later",
			m.Format,
			format,
			m.Muster,
		)
	case err != nil:
		return fmt.Errorf("it is damaged at %s: %w; use another copy", manifestEntry, err)
	case m.Format < 1 || m.Schema < 1:
		return errors.New("it is not a Muster backup, as its " + manifestEntry + " has no format or schema version")
	case m.Schema > db.LatestSchema():
		return fmt.Errorf(
			"it is at schema version %d and this Muster knows only %d: use Muster %s or later",
			m.Schema,
			db.LatestSchema(),
			m.Muster,
		)
	}
	needed := []string{keyEntry, jobsEntry}
	for table := range m.Tables {
		needed = append(needed, tableEntry(table))
	}
	for _, name := range needed {
		if m.SHA256[name] == "" {
			return fmt.Errorf("its %s has no checksum for %s", manifestEntry, name)
		}
	}
	if listed := len(a.fileKeys()); listed != m.Files || len(m.SHA256) != len(needed)+listed {
		return fmt.Errorf("its %s does not list the %d files that it counts, and only those", manifestEntry, m.Files)
	}
	return nil
}

func (a *Archive) checkEntry(name string) error {
	entry, err := a.entries.Open(name)
	if err != nil {
		return errors.New("that entry is missing")
	}
	defer entry.Close()
	sum, err := checksum(entry)
	if err != nil {
		return err
	}
	if sum != a.Manifest.SHA256[name] {
		return errors.New("its checksum does not match")
	}
	return nil
}

func checksum(content io.Reader) (string, error) {
	sum := sha256.New()
	_, err := io.Copy(sum, content)
	return hex.EncodeToString(sum.Sum(nil)), err
}

func (a *Archive) read(name string) ([]byte, error) {
	info, err := fs.Stat(a.entries, name)
	if err != nil {
		return nil, err
	}
	if size := info.Size(); size < 0 || size > maxInMemory {
		return nil, fmt.Errorf("%s is over the limit of 1 GiB", name)
	}
	return fs.ReadFile(a.entries, name)
}

func (a *Archive) fileKeys() (keys []string) {
	for name := range a.Manifest.SHA256 {
		if key, isFile := strings.CutPrefix(name, filesFolder); isFile && blob.IsKey(key) {
			keys = append(keys, key)
		}
	}
	slices.Sort(keys)
	return keys
}

// Tables names the tables.
func (a *Archive) Tables() []string { return slices.Sorted(maps.Keys(a.Manifest.Tables)) }

// Rows yields one table's rows.
func (a *Archive) Rows(table string) iter.Seq2[db.Row, error] {
	return func(yield func(db.Row, error) bool) {
		for values, err := range lines[[]any](a, tableEntry(table)) {
			if !yield(db.Row{Columns: a.Manifest.Tables[table], Values: values}, err) {
				return
			}
		}
	}
}

// Jobs yields the jobs that were unfinished.
func (a *Archive) Jobs() iter.Seq2[db.Job, error] { return lines[db.Job](a, jobsEntry) }

func lines[T any](a *Archive, name string) iter.Seq2[T, error] {
	return func(yield func(T, error) bool) {
		entry, err := a.entries.Open(name)
		if err != nil {
			yield(*new(T), err)
			return
		}
		defer entry.Close()
		decoder := json.NewDecoder(entry)
		decoder.UseNumber()
		for {
			var value T
			if err := decoder.Decode(&value); errors.Is(err, io.EOF) || !yield(value, err) || err != nil {
				return
			}
		}
	}
}
