package backup_test

import (
	"archive/zip"
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"log/slog"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"muster/internal/infra/backup"
	"muster/internal/infra/blob"
	"muster/internal/infra/db"
	"muster/internal/infra/db/dbtest"
	"muster/internal/infra/secret"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantError(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want an error about %q", err, want)
	}
}

const firstFile, secondFile = "00000000-0000-7000-8000-000000000001", "00000000-0000-7000-8000-000000000002"

// smallSite is at the second schema version, which is quick to make and has foreign keys.
func smallSite(t *testing.T, database db.Options) backup.Site {
	site := backup.Site{Database: database, Files: blob.Disk(t.TempDir()), SecretKey: secret.NewKey(), Version: "test"}
	check(t,
		errors.Join(
			db.CreateOld(t.Context(), database, 2),
			site.Files.Put(t.Context(), firstFile, []byte("one")),
			site.Files.Put(t.Context(), secondFile, []byte("two")),
		))
	return site
}

// entries are an archive's contents, for a test to change.
type entries map[string][]byte

func sample(t *testing.T) entries {
	path := filepath.Join(t.TempDir(), "backup.zip")
	_, err := backup.Write(t.Context(), smallSite(t, dbtest.SQLite(t)), path)
	check(t, err)
	zipped, err := zip.OpenReader(path)
	check(t, err)
	defer zipped.Close()
	all := entries{}
	for _, file := range zipped.File {
		all[file.Name], err = fs.ReadFile(zipped, file.Name)
		check(t, err)
	}
	return all
}

// with replaces an entry or, given nil, removes it.
func (e entries) with(name string, content []byte) entries {
	changed := maps.Clone(e)
	changed[name] = content
	if content == nil {
		delete(changed, name)
	}
	return changed
}

func (e entries) withManifest(t *testing.T, change func(*backup.Manifest)) entries {
	var m backup.Manifest
	check(t, json.Unmarshal(e["manifest.json"], &m))
	change(&m)
	return e.with("manifest.json", []byte(db.ToJSON(m)))
}

// forged replaces an entry and its checksum.
func (e entries) forged(t *testing.T, name, content string) entries {
	return e.with(name, []byte(content)).
		withManifest(t, func(m *backup.Manifest) { m.SHA256[name] = fmt.Sprintf("%x", sha256.Sum256([]byte(content))) })
}

func (e entries) zipped(t *testing.T, folder string) []byte {
	var out bytes.Buffer
	w := zip.NewWriter(&out)
	for name, content := range e {
		to, err := w.Create(folder + name)
		check(t, err)
		_, err = to.Write(content)
		check(t, err)
	}
	check(t, w.Close())
	return out.Bytes()
}

func open(t *testing.T, content []byte) (*backup.Archive, error) {
	path := filepath.Join(t.TempDir(), "backup.zip")
	check(t, os.WriteFile(path, content, 0o600))
	archive, err := backup.Open(t.Context(), path)
	if err == nil {
		t.Cleanup(func() { check(t, archive.Close()) })
	}
	return archive, err
}

func TestADamagedArchiveIsRefusedByName(t *testing.T) {
	t.Parallel()
	good := sample(t)
	whole := good.zipped(t, "")
	for want, content := range map[string][]byte{
		"not a whole zip":                      whole[:len(whole)/2],
		"has no manifest.json":                 good.with("manifest.json", nil).zipped(t, ""),
		"damaged at manifest.json":             good.with("manifest.json", []byte("{")).zipped(t, ""),
		"org_kinds.jsonl: its checksum":        good.with("tables/org_kinds.jsonl", []byte{}).zipped(t, ""),
		secondFile + ": that entry is missing": good.with("files/"+secondFile, nil).zipped(t, ""),
		"no checksum for secret.key": good.withManifest(t, func(m *backup.Manifest) {
			delete(m.SHA256, "secret.key")
		}).zipped(t, ""),
		"and only those":      good.forged(t, "files/../notes.txt", "text").zipped(t, ""),
		"format 2":            good.withManifest(t, func(m *backup.Manifest) { m.Format = 2 }).zipped(t, ""),
		"schema version 9999": good.withManifest(t, func(m *backup.Manifest) { m.Schema = 9999 }).zipped(t, ""),
	} {
		_, err := open(t, content)
		wantError(t, err, want)
	}
	if _, err := open(t, good.with(".DS_Store", []byte("x")).zipped(t, "My backup/")); err != nil {
		t.Errorf("an archive that was unpacked and packed again: %v", err)
	}
}

func TestAFailedRestoreLeavesWhatWasThereAndNothingMore(t *testing.T) {
	good := sample(t)
	dbtest.Each(t, func(t *testing.T, database db.Options) {
		ctx := t.Context()
		keyFile := filepath.Join(t.TempDir(), "secret.key")
		site := backup.Site{Database: database, Files: blob.Disk(t.TempDir())}
		restore := func(from entries, site backup.Site) error {
			archive, err := open(t, from.zipped(t, ""))
			check(t, err)
			return archive.Restore(ctx, site, keyFile)
		}
		check(t, site.Files.Put(ctx, secondFile, []byte("another")))
		wantError(t, restore(good.forged(t, "tables/org_kinds.jsonl", ""), site), "refers to one that is missing")
		wantError(t, restore(good, backup.Site{Database: database, SecretKey: secret.NewKey()}), "different secret key")
		wantError(t, restore(good, site), "already has a different file")

		_, noSite := db.OpenDirect(ctx, database)
		_, noFirst := blob.Read(ctx, site.Files, firstFile)
		_, noKey := os.Stat(keyFile)
		second, _ := blob.Read(ctx, site.Files, secondFile)
		if !errors.Is(noSite, db.ErrNoSite) || noFirst == nil || noKey == nil ||
			string(second) != "another" {
			t.Fatalf("left behind: %v, %v, %v, %q", noSite, noFirst, noKey, second)
		}

		// A panic skips the cleaning up, as a kill would.
		func() {
			defer func() { _ = recover() }()
			_ = restore(good, backup.Site{Database: database})
		}()
		_, err := db.OpenDirect(ctx, database)
		wantError(t, err, "run muster restore again")

		check(t, site.Files.Delete(ctx, secondFile))
		check(t, restore(good, site))
		wantError(t, restore(good, site), "not empty")
		dbtest.Open(t, database)
		if restore(good, site) == nil {
			t.Error("it restored over a running site")
		}
		if second, _ := blob.Read(ctx, site.Files, secondFile); string(second) != "two" {
			t.Errorf("a refused restore left %q", second)
		}
	})
}

func TestAScheduleKeepsTheLastFewOfItsOwn(t *testing.T) {
	t.Parallel()
	site := smallSite(t, dbtest.SQLite(t))
	folder := backup.Folder{Path: filepath.Join(t.TempDir(), "[odd] name"), Keep: 2}
	check(t, os.Mkdir(folder.Path, 0o700))
	lastWeek := time.Now().AddDate(0, 0, -7)
	for _, name := range []string{
		".unfinished-1",
		"muster-2001.zip",
		"scheduled-2001.zip",
		"scheduled-2002.zip",
		"scheduled-2003.zip",
	} {
		path := filepath.Join(folder.Path, name)
		check(t, errors.Join(os.WriteFile(path, nil, 0o600), os.Chtimes(path, lastWeek, lastWeek)))
	}
	runUntilItLogs := func(site backup.Site) (names []string) {
		ctx, stop := context.WithTimeout(t.Context(), time.Minute)
		defer stop()
		folder.Schedule(ctx, site, 24*time.Hour, slog.New(slog.NewTextHandler(onWrite(stop), nil)))
		names, _ = fs.Glob(os.DirFS(folder.Path), "*")
		return names
	}
	keyless := site
	keyless.SecretKey = ""
	if got := runUntilItLogs(keyless); len(got) != 4 {
		t.Errorf("a failed backup left %v", got)
	}
	got := runUntilItLogs(site)
	if len(got) != 3 || !slices.Equal(got[:2], []string{"muster-2001.zip", "scheduled-2003.zip"}) ||
		time.Since(folder.Newest()) > time.Hour {
		t.Errorf("left %v", got)
	}
}

type onWrite func()

func (f onWrite) Write(line []byte) (int, error) {
	f()
	return len(line), nil
}
