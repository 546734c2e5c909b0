package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"log/slog"
	"os"
	"path/filepath"

	"muster/internal/app"
	"muster/internal/infra/backup"
	"muster/internal/infra/blob"
	"muster/internal/infra/db"
	"muster/internal/infra/observe"
	"muster/internal/infra/secret"
)

// storageFlags say where a site's data is.
type storageFlags struct {
	Data        string `default:"./data" placeholder:"DIR" help:"Folder for the site's data. Default: ./data."`
	DatabaseURL string `name:"database-url" placeholder:"URL" help:"Use PostgreSQL instead of SQLite: postgres://user:password@host/database."`
	SecretKey   string `placeholder:"KEY" help:"32 or more random characters that encrypt stored secrets. Default: secret.key in the data folder, made on first run."`

	S3URL       string `group:"Files in S3" name:"s3-url" env:"MUSTER_S3_URL" placeholder:"URL" help:"Keep uploads in a bucket instead of the data folder: https://host/bucket."`
	S3AccessKey string `group:"Files in S3" name:"s3-access-key" env:"MUSTER_S3_ACCESS_KEY" placeholder:"ID"`
	S3SecretKey string `group:"Files in S3" name:"s3-secret-key" env:"MUSTER_S3_SECRET_KEY" placeholder:"SECRET"`
	S3Region    string `group:"Files in S3" name:"s3-region" env:"MUSTER_S3_REGION" placeholder:"REGION" help:"Default: whichever the storage says."`

	BackupDir       string `group:"Backups" placeholder:"DIR" help:"Where backups go. Default: backups in the data folder."`
	BackupKeep      int    `group:"Backups" default:"7" placeholder:"N" help:"How many scheduled backups to keep, and how many from before upgrades. Default: 7."`
	NoUpgradeBackup bool   `group:"Backups" help:"Migrate without making a backup first."`
}

func (f storageFlags) keyFile() string { return filepath.Join(f.Data, "secret.key") }

func (f storageFlags) backups() backup.Folder {
	return backup.Folder{Path: cmp.Or(f.BackupDir, filepath.Join(f.Data, "backups")), Keep: f.BackupKeep}
}

// site says where the data is, without opening or creating it. The key is empty if there is none yet.
func (f storageFlags) site() (site backup.Site, err error) {
	site = backup.Site{
		Database: db.Options{URL: f.DatabaseURL, Path: filepath.Join(f.Data, "muster.db")},
		Files:    blob.Disk(filepath.Join(f.Data, "files")), SecretKey: f.SecretKey, Version: version(),
	}
	if f.BackupKeep < 1 {
		return site, errors.New("--backup-keep must be 1 or more")
	}
	s3 := (blob.S3Options{
		URL:       f.S3URL,
		Region:    f.S3Region,
		AccessKey: f.S3AccessKey,
		SecretKey: f.S3SecretKey,
	})
	if s3 != (blob.S3Options{}) {
		site.Files, err = blob.NewS3(s3)
		if err != nil {
			return site, err
		}
	}
	if site.SecretKey == "" {
		site.SecretKey, err = secret.ReadKey(f.keyFile())
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return site, fmt.Errorf("read the secret key: %w", err)
		}
	}
	return site, nil
}

func (f storageFlags) errNoSite() error {
	where := f.Data
	if f.DatabaseURL != "" {
		where = "that database"
	}
	return fmt.Errorf("there is no site in %s: give the same --data or --database-url as to muster serve", where)
}

func newLog(asJSON bool) *slog.Logger {
	if asJSON {
		return slog.New(observe.WithIDs(slog.NewJSONHandler(os.Stderr, nil)))
	}
	return slog.New(observe.WithIDs(slog.NewTextHandler(os.Stderr, nil)))
}

// beforeUpgrade backs up a site that needs migrating. Call it before every app.Open, which migrates.
func (f storageFlags) beforeUpgrade(ctx context.Context, site backup.Site, log *slog.Logger) error {
	if f.NoUpgradeBackup {
		return nil
	}
	path, err := f.backups().BeforeUpgrade(ctx, site)
	if path != "" {
		log.InfoContext(ctx, "backed up before upgrading", "path", path)
	}
	return err
}

// withSite opens an existing site for a shell command, which may run beside the
// server. It makes no links, opens no secrets and works on no jobs.
func (f storageFlags) withSite(ctx context.Context, use func(*app.App) error) error {
	stored, err := f.site()
	if err != nil {
		return err
	}
	if _, err := os.Stat(stored.Database.Path); err != nil && f.DatabaseURL == "" {
		return f.errNoSite()
	}
	config := app.Config{
		Database:  stored.Database,
		Files:     stored.Files,
		Log:       newLog(false),
		BaseURL:   "http://localhost",
		SecretKey: secret.NewKey(),
	}
	if err := f.beforeUpgrade(ctx, stored, config.Log); err != nil {
		return err
	}
	site, err := app.Open(ctx, config)
	if err != nil {
		return err
	}
	return errors.Join(use(site), site.Close())
}
