package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime/debug"
	"sync"

	"muster/internal/app"
	"muster/internal/infra/backup"
	"muster/internal/infra/db"
	"muster/internal/infra/observe"
	"muster/internal/infra/secret"
)

// gcPercent is half of Go's default, because most of the heap is word lists and tables that never change.
const gcPercent = 50

type serveCommand struct{ siteFlags }

func (c serveCommand) Run(ctx context.Context, out io.Writer) error {
	return c.serve(ctx, nil, func(site *app.App) error {
		token, err := site.Accounts.NewClaim(ctx)
		if err != nil {
			return err
		}
		fmt.Fprintf(out, "Muster is running at %s\n", site.BaseURL)
		if token != "" {
			fmt.Fprintf(out,
				"\nClaim the platform admin account with this one-time link:\n  %s/claim/%s\n", site.BaseURL, token)
		}
		if !site.Outbox.Delivers() {
			fmt.Fprintln(out, "\nNo mail server is set (--smtp-url), so mail is held. Read it with: muster outbox")
		}
		return nil
	})
}

// serve opens the site, calls ready, and answers requests until ctx ends.
func (f siteFlags) serve(ctx context.Context, adjust func(*app.Config), ready func(*app.App) error) (err error) {
	config, stored, err := f.config()
	if err != nil {
		return err
	}
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(gcPercent)
	}
	// The ports are bound before any migration, as one in use may mean that the old version is still running.
	listening, err := f.listen(ctx)
	if err != nil {
		return err
	}
	defer listening.close()
	if config.BaseURL == "" {
		config.BaseURL = localURL(listening.site.Addr().String(), f.Addr)
	}
	if adjust != nil {
		adjust(&config)
	}
	site, err := f.open(ctx, config, &stored)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, site.Close()) }()
	if err := site.Start(ctx); err != nil {
		return err
	}
	if err := ready(site); err != nil {
		return err
	}
	debug.FreeOSMemory() // starting leaves garbage that an idle server would keep for minutes

	var background sync.WaitGroup
	defer background.Wait()
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	if f.BackupEvery > 0 {
		background.Go(func() { f.backups().Schedule(ctx, stored, f.BackupEvery, site.Log) })
	}
	var watchers []observe.Watcher
	if f.LogRequests {
		watchers = append(watchers, observe.LogRequests(site.Log))
	}
	if listening.metrics != nil {
		var count observe.Watcher
		count, listening.metrics.handler = observe.Metrics(version(), site.DB, f.backups().Newest)
		watchers = append(watchers, count)
		site.Log.InfoContext(ctx, "serving metrics", "url", "http://"+listening.metrics.Addr().String()+"/metrics")
	}
	listening.site.handler = observe.Handler(unreadyAfter(ctx, site.Handler), site.Log, watchers...)
	return listening.serve(ctx, f.ShutdownDelay, site.Log)
}

// open makes a key for a new site, or backs up one that needs upgrading. It then opens and migrates the site.
func (f siteFlags) open(ctx context.Context, config app.Config, stored *backup.Site) (site *app.App, err error) {
	if err := os.MkdirAll(f.Data, 0o700); err != nil {
		return nil, fmt.Errorf("make the data folder: %w", err)
	}
	isNewKey := config.SecretKey == ""
	if isNewKey {
		config.SecretKey, err = secret.KeyFromFile(f.keyFile())
		if err != nil {
			return nil, err
		}
	}
	stored.SecretKey = config.SecretKey
	site, err = f.upgradeAndOpen(ctx, config, *stored)
	otherKey := errors.Is(err, secret.ErrOtherKey)
	if otherKey {
		err = fmt.Errorf("%w. If it is lost for good, start once with --accept-secret-key", err)
	}
	// A key that no site will ever use would stand in the way of the right one.
	if isNewKey && (otherKey || errors.As(err, new(db.Refusal))) {
		err = errors.Join(err, os.Remove(f.keyFile()))
	}
	return site, err
}

// upgradeAndOpen backs the site up if its schema is behind, opens it, and checks that the key is its own.
func (f siteFlags) upgradeAndOpen(ctx context.Context, config app.Config, stored backup.Site) (*app.App, error) {
	if err := f.beforeUpgrade(ctx, stored, config.Log); err != nil {
		return nil, err
	}
	site, err := app.Open(ctx, config)
	if err != nil {
		return nil, err
	}
	if err := secret.BindKey(ctx, site.DB, config.SecretKey, f.AcceptSecretKey); err != nil {
		return nil, errors.Join(err, site.Close())
	}
	return site, nil
}
