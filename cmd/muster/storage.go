package main

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"os"
	"path/filepath"

	"muster/internal/app"
	"muster/internal/infra/blob"
	"muster/internal/infra/db"
	"muster/internal/infra/secret"
)

// storageFlags say where a site's data is.
type storageFlags struct {
	Data        string `default:"./data" placeholder:"DIR" help:"Folder for the site's data. Default: ./data."`
	DatabaseURL string `name:"database-url" placeholder:"URL" help:"Use PostgreSQL instead of SQLite: postgres://user:password@host/database."`
}

func (f storageFlags) config() app.Config {
	return app.Config{
		Database: db.Options{URL: f.DatabaseURL, Path: filepath.Join(f.Data, "muster.db")},
		Files:    blob.Disk(filepath.Join(f.Data, "files")),
		Log:      slog.New(slog.NewTextHandler(os.Stderr, nil)),
	}
}

// withSite opens an existing site for a shell command, which may run beside the
// server. It makes no links, opens no secrets and works on no jobs.
func (f storageFlags) withSite(ctx context.Context, use func(*app.App) error) error {
	config := f.config()
	config.BaseURL, config.SecretKey = "http://localhost", secret.NewKey()
	if _, err := os.Stat(config.Database.Path); err != nil && f.DatabaseURL == "" {
		return fmt.Errorf("there is no site in %s: give the same --data or --database-url as to muster serve", f.Data)
	}
	site, err := app.Open(ctx, config)
	if err != nil {
		return err
	}
	return errors.Join(use(site), site.Close())
}
