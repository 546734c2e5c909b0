package blob

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// Disk is a Store in a folder.
type Disk string

// path spreads files over folders by the random end of their keys.
func (d Disk) path(key string) string {
	return filepath.Join(string(d), key[max(0, len(key)-2):], filepath.Base(key))
}

// Put returns once the file is on the disk.
func (d Disk) Put(_ context.Context, key string, content []byte) error {
	path := d.path(key)
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		return err
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o600)
	if err != nil {
		return err
	}
	_, err = file.Write(content)
	return errors.Join(err, file.Sync(), file.Close())
}

// Open reads a file.
func (d Disk) Open(_ context.Context, key string) (io.ReadCloser, error) { return os.Open(d.path(key)) }

// Delete removes a file.
func (d Disk) Delete(_ context.Context, key string) error {
	if err := os.Remove(d.path(key)); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}
