package backup

import (
	"archive/zip"
	"bufio"
	"compress/flate"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"time"

	"muster/internal/infra/blob"
	"muster/internal/infra/db"
	"muster/internal/infra/durable"
	"muster/internal/infra/secret"
)

// Write makes an archive of a site, which may be serving. The file appears only
// once it is whole and has been read back.
func Write(ctx context.Context, site Site, path string) (Manifest, error) {
	d, err := db.OpenDirect(ctx, site.Database)
	if err != nil {
		return Manifest{}, err
	}
	defer d.Close()
	w := &writer{
		Manifest: Manifest{
			Format: format,
			Muster: site.Version,
			Tables: map[string][]string{},
			SHA256: map[string]string{},
		},
	}
	err = durable.Write(path, func(file *os.File) error {
		if err := keepingFiles(ctx, d, func() error { return w.write(ctx, site, d, file) }); err != nil {
			return err
		}
		_, err := verify(ctx, file)
		return err
	})
	return w.Manifest, err
}

// keepingFiles stops every replica from deleting files while fn runs. On a full disk it cannot take the lease, and runs
// fn anyway. A backup matters most then, and no deletion can commit either.
func keepingFiles(ctx context.Context, d *db.Direct, fn func() error) error {
	leases, exist := d.Leases()
	if !exist {
		return fn()
	}
	const life = 2 * time.Minute
	if err := leases.Set(ctx, blob.KeepLease, "", life); err != nil && !db.IsFull(err) {
		return err
	}
	stop := leases.Renew(ctx, blob.KeepLease, life)
	err := fn()
	if lapse := stop(); err == nil && !db.IsFull(lapse) {
		return lapse
	}
	return err
}

type writer struct {
	Manifest
	zip *zip.Writer
}

func (w *writer) write(ctx context.Context, site Site, d *db.Direct, to io.Writer) error {
	w.zip = zip.NewWriter(to)
	// The site is serving on the same processors. One entry is open at a time, so they share a compressor.
	compressor, _ := flate.NewWriter(nil, flate.BestSpeed) // it fails only on a wrong level
	w.zip.RegisterCompressor(zip.Deflate, func(to io.Writer) (io.WriteCloser, error) {
		compressor.Reset(to)
		return compressor, nil
	})
	err := d.Snapshot(ctx, func(s db.Snapshot) error {
		w.MadeAt = time.Now().UTC().Truncate(time.Second)
		w.Schema = s.Schema
		if err := secret.CheckKey(ctx, s, site.SecretKey); err != nil {
			return err
		}
		return w.database(ctx, s)
	})
	if err != nil {
		return err
	}
	// Files are copied after the snapshot, since a file is stored before any row names it.
	for key, err := range site.Files.Keys(ctx) {
		if err != nil {
			return fmt.Errorf("copy the uploaded files: %w", err)
		}
		err = w.file(ctx, site.Files, key)
		if err != nil {
			return fmt.Errorf("copy the uploaded files: %w", err)
		}
	}
	err = w.entry(keyEntry, zip.Store, func(to io.Writer) error {
		_, err := io.WriteString(to, site.SecretKey+"\n")
		return err
	})
	if err != nil {
		return err
	}
	err = w.lines(manifestEntry, func(to *json.Encoder) error {
		to.SetIndent("", "  ")
		return to.Encode(w.Manifest)
	})
	if err != nil {
		return err
	}
	return w.zip.Close()
}

func (w *writer) database(ctx context.Context, s db.Snapshot) error {
	for _, table := range s.Tables {
		w.Tables[table] = []string{}
		err := w.lines(tableEntry(table), func(to *json.Encoder) error {
			for row, err := range db.Rows(ctx, s, table, "") {
				if err != nil {
					return err
				}
				err = to.Encode(row.Values)
				if err != nil {
					return err
				}
				w.Tables[table] = row.Columns
				w.Rows++
			}
			return nil
		})
		if err != nil {
			return err
		}
	}
	return w.lines(jobsEntry, func(to *json.Encoder) error {
		for job, err := range s.Jobs(ctx) {
			if err != nil {
				return err
			}
			err = to.Encode(job)
			if err != nil {
				return err
			}
			w.Jobs++
		}
		return nil
	})
}

func (w *writer) file(ctx context.Context, store blob.Store, key string) error {
	file, err := store.Open(ctx, key)
	if errors.Is(err, fs.ErrNotExist) {
		return nil // no row in the snapshot names it, or its deletion would have waited
	}
	if err != nil {
		return err
	}
	defer file.Close()
	w.Files++
	// Photos and PDFs are compressed already.
	return w.entry(filesFolder+key, zip.Store, func(to io.Writer) error {
		_, err := io.Copy(to, file)
		if err != nil {
			return err
		}
		return ctx.Err()
	})
}

func (w *writer) lines(name string, fill func(*json.Encoder) error) error {
	return w.entry(name, zip.Deflate, func(to io.Writer) error {
		buffered := bufio.NewWriter(to)
		encoder := json.NewEncoder(buffered)
		encoder.SetEscapeHTML(false)
		if err := fill(encoder); err != nil {
			return err
		}
		return buffered.Flush()
	})
}

func (w *writer) entry(name string, method uint16, fill func(io.Writer) error) error {
	header := &zip.FileHeader{Name: name, Method: method, Modified: w.MadeAt}
	header.SetMode(0o600)
	to, err := w.zip.CreateHeader(header)
	if err != nil {
		return err
	}
	sum := sha256.New()
	if err := fill(io.MultiWriter(to, sum)); err != nil {
		return err
	}
	if name != manifestEntry {
		w.SHA256[name] = hex.EncodeToString(sum.Sum(nil))
	}
	return nil
}
