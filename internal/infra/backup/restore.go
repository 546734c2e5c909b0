package backup

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"

	"muster/internal/infra/blob"
	"muster/internal/infra/db"
	"muster/internal/infra/durable"
)

// Restore puts the archive into an empty database. It adds files and replaces
// none, and if it fails it takes away what it added. If site has no secret key,
// the archive's is written to keyFile.
func (a *Archive) Restore(ctx context.Context, site Site, keyFile string) error {
	key, err := a.read(keyEntry)
	if err != nil {
		return err
	}
	var added []string
	var wroteKey bool
	err = db.Restore(ctx, site.Database, a.Manifest.Schema, a, db.RestoreSteps{
		First: func() error {
			if site.SecretKey != "" && site.SecretKey != strings.TrimSuffix(string(key), "\n") {
				return fmt.Errorf(
					"the backup has a different secret key: leave out --secret-key and move %s away, "+
						"or restore into another --data folder",
					keyFile,
				)
			}
			return nil
		},
		Last: func() (err error) {
			added, err = a.addFiles(ctx, site.Files)
			if err != nil || site.SecretKey != "" {
				return err
			}
			err = durable.WriteBytes(keyFile, key)
			wroteKey = err == nil
			return err
		},
	})
	if err == nil {
		return nil
	}
	for _, key := range added {
		if failed := site.Files.Delete(context.WithoutCancel(ctx), key); failed != nil {
			err = errors.Join(err, fmt.Errorf("some copied files could not be removed again: %w", failed))
			break
		}
	}
	if wroteKey {
		err = errors.Join(err, os.Remove(keyFile))
	}
	return err
}

// addFiles keeps a file that is already there, as when a site moves to
// PostgreSQL and its uploads stay where they are.
func (a *Archive) addFiles(ctx context.Context, store blob.Store) (added []string, err error) {
	for _, key := range a.fileKeys() {
		present, err := a.isPresent(ctx, store, key)
		if err != nil {
			return added, err
		}
		if present {
			continue
		}
		content, err := a.read(filesFolder + key)
		if err != nil {
			return added, fmt.Errorf("restore the file %s: %w", key, err)
		}
		err = store.Put(ctx, key, content)
		if err != nil {
			return added, fmt.Errorf("restore the file %s: %w", key, err)
		}
		added = append(added, key)
	}
	return added, nil
}

func (a *Archive) isPresent(ctx context.Context, store blob.Store, key string) (bool, error) {
	file, err := store.Open(ctx, key)
	if errors.Is(err, fs.ErrNotExist) {
		return false, ctx.Err()
	}
	if err != nil {
		return false, err
	}
	defer file.Close()
	sum, err := checksum(file)
	if err != nil {
		return true, err
	}
	if sum != a.Manifest.SHA256[filesFolder+key] {
		return true, fmt.Errorf(
			"the file storage already has a different file named %s: move it away, or restore into empty storage",
			key,
		)
	}
	return true, nil
}
