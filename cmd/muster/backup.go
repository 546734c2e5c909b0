package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	"muster/internal/infra/backup"
	"muster/internal/infra/db"
)

type backupCommand struct {
	storageFlags
	File string `arg:"" optional:"" help:"The archive to write, or a folder for it. Default: the backup folder."`
}

func (c backupCommand) Run(ctx context.Context, out io.Writer) error {
	site, err := c.site()
	if err != nil {
		return err
	}
	path := cmp.Or(c.File, c.backups().NewPath())
	if info, err := os.Stat(path); os.IsPathSeparator(path[len(path)-1]) || err == nil && info.IsDir() {
		path = backup.Folder{Path: path}.NewPath()
	}
	if _, err := os.Lstat(path); err == nil {
		return fmt.Errorf("%s exists already: choose another name", path)
	}
	manifest, err := backup.Write(ctx, site, path)
	if errors.Is(err, db.ErrNoSite) {
		return c.errNoSite()
	}
	if err != nil {
		return fmt.Errorf("no backup was made: %w", err)
	}
	fmt.Fprintf(out,
		"Wrote %s (%s).\nIt holds everyone's records and the secret key: keep it private, "+
			"and keep a copy on another machine.\n",
		path,
		manifest)
	return nil
}

type restoreCommand struct {
	storageFlags
	File      string `arg:"" help:"An archive that muster backup wrote."`
	CheckOnly bool   `help:"Verify the archive, and restore nothing."`
}

func (c restoreCommand) Run(ctx context.Context, out io.Writer) error {
	archive, err := backup.Open(ctx, c.File)
	if err != nil {
		return err
	}
	defer archive.Close()
	fmt.Fprintf(out, "The archive is whole (%s).\n", archive.Manifest)
	if c.CheckOnly {
		return nil
	}
	site, err := c.site()
	if err != nil {
		return err
	}
	if err := os.MkdirAll(c.Data, 0o700); err != nil {
		return fmt.Errorf("make the data folder: %w", err)
	}
	if err := archive.Restore(ctx, site, c.keyFile()); err != nil {
		return fmt.Errorf("nothing was restored: %w", err)
	}
	fmt.Fprintln(out, "Restored. Start muster serve with the same flags.")
	if site.SecretKey == "" {
		fmt.Fprintf(out, "The secret key is in %s.\n", c.keyFile())
	}
	return nil
}
