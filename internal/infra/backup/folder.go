package backup

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"log/slog"
	"os"
	"path/filepath"
	"slices"
	"time"

	"muster/internal/infra/db"
	"muster/internal/infra/durable"
)

// How the archives in a Folder are named. Within a kind, names sort by age.
const (
	byHand    = "muster-"
	scheduled = "scheduled-"
	upgrade   = "before-upgrade-from-"
	stamp     = "20060102-150405Z"
)

// Folder is where a site's archives go.
type Folder struct {
	Path string
	// Keep is how many scheduled archives stay, and how many from before upgrades.
	Keep int
}

// NewPath names an archive that is made by hand. Those are never deleted.
func (f Folder) NewPath() string { return f.pathOf(byHand, time.Now().UTC().Format(stamp)) }

func (f Folder) pathOf(kind, mark string) string { return filepath.Join(f.Path, kind+mark+".zip") }

// Newest is when the latest archive of any kind was made, or the zero time.
func (f Folder) Newest() time.Time { return f.newest("*.zip") }

func (f Folder) newest(pattern string) (newest time.Time) {
	for _, name := range f.list(pattern) {
		if at := f.writtenAt(name); at.After(newest) {
			newest = at
		}
	}
	return newest
}

func (f Folder) list(pattern string) []string {
	names, _ := fs.Glob(os.DirFS(f.Path), pattern) // it fails only on a malformed pattern
	return names
}

func (f Folder) writtenAt(name string) time.Time {
	info, err := os.Stat(filepath.Join(f.Path, name))
	if err != nil {
		return time.Time{}
	}
	return info.ModTime()
}

// BeforeUpgrade writes an archive if opening the site would migrate it, and returns its path.
func (f Folder) BeforeUpgrade(ctx context.Context, site Site) (path string, err error) {
	d, err := db.OpenDirect(ctx, site.Database)
	if errors.Is(err, db.ErrNoSite) {
		return "", nil
	}
	if err != nil {
		return "", err
	}
	if err := d.Close(); err != nil || !d.Behind {
		return "", err
	}
	// The name holds the schema version, so a migration that fails on every start cannot push out older archives.
	path = f.pathOf(upgrade, fmt.Sprintf("%04d", d.Schema))
	if err := f.add(ctx, site, upgrade, path); err != nil {
		return "", fmt.Errorf(
			"nothing was upgraded, because the backup before it failed: %w. "+
				"Fix that, choose another --backup-dir, or pass --no-upgrade-backup",
			err,
		)
	}
	return path, nil
}

// Schedule keeps the newest scheduled archive younger than every, until ctx
// ends. It goes by the files, so restarts neither skip nor repeat one.
func (f Folder) Schedule(ctx context.Context, site Site, every time.Duration, log *slog.Logger) {
	for ctx.Err() == nil {
		wait := min(time.Until(f.newest(scheduled+"*.zip").Add(every)), every)
		if wait <= 0 {
			path := f.pathOf(scheduled, time.Now().UTC().Format(stamp))
			if err := f.add(ctx, site, scheduled, path); err == nil {
				log.InfoContext(ctx, "backup written", "path", path)
			} else if ctx.Err() == nil {
				log.ErrorContext(ctx, "the scheduled backup failed", "error", err)
			}
			wait = min(every, 15*time.Minute)
		}
		select {
		case <-ctx.Done():
		case <-time.After(wait):
		}
	}
}

// add writes an archive, and deletes old ones only once the new one is safe.
func (f Folder) add(ctx context.Context, site Site, kind, path string) error {
	for _, name := range f.list(durable.Unfinished) {
		if time.Since(f.writtenAt(name)) > 24*time.Hour {
			if err := f.remove(name); err != nil {
				return err
			}
		}
	}
	if _, err := Write(ctx, site, path); err != nil {
		return err
	}
	older := slices.DeleteFunc(f.list(kind+"*.zip"), func(name string) bool { return name == filepath.Base(path) })
	for _, name := range older[:max(0, len(older)-max(0, f.Keep-1))] {
		if err := f.remove(name); err != nil {
			return err
		}
	}
	return nil
}

func (f Folder) remove(name string) error {
	if err := os.Remove(filepath.Join(f.Path, name)); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}
