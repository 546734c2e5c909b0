package main

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"sync"
	"syscall"
	"time"

	"muster/bench/sample"
	"muster/internal/infra/db"
)

// prepare builds both servers and seeds every database, side by side.
func (b *bench) prepare(ctx context.Context) error {
	progress("building, and seeding %s people", number(float64(b.orgs*sample.PeoplePerOrg)))
	tasks := []func() error{
		func() error { return command("..", "go", "build", "-o", b.path("muster"), "./cmd/muster") },
		func() error { return b.prepareMuster(ctx, b.orgs) },
	}
	if b.wants("roster") {
		tasks = append(tasks, b.preparePeer, func() error { return b.prepareMuster(ctx, b.orgs/10) })
	}
	if b.wants("fence") {
		tasks = append(tasks, func() error { return seedPostgres(ctx, b.postgresURL, b.orgs) })
	}
	errs := make([]error, len(tasks))
	var group sync.WaitGroup
	for i, task := range tasks {
		group.Go(func() { errs[i] = task() })
	}
	group.Wait()
	syscall.Sync() // or the disk would still be busy with the seeding during the first measure
	return errors.Join(errs...)
}

func (b *bench) path(name string) string { return filepath.Join(b.work, name) }

func (b *bench) dataDir(orgs int) string { return b.path("muster-" + strconv.Itoa(orgs)) }

func (b *bench) database(orgs int) string { return filepath.Join(b.dataDir(orgs), "muster.db") }

func (b *bench) peerDir() string { return b.path("peer-" + strconv.Itoa(b.orgs)) }

func (b *bench) prepareMuster(ctx context.Context, orgs int) error {
	err := b.cached(b.dataDir(orgs), func() error { return seedSQLite(ctx, b.database(orgs), orgs) })
	if err == nil {
		_, err = migrate(ctx, db.Options{Path: b.database(orgs)})
	}
	if err != nil {
		return err
	}
	// A session that has been idle for a quarter of an hour costs one write on its next use.
	return b.inspect(orgs, func(pool *sql.DB) error {
		_, err := pool.Exec(`UPDATE sessions SET last_seen_at = ?`, time.Now().UTC().Format(sqliteTime))
		return err
	})
}

func (b *bench) preparePeer() error {
	if err := command(".", "go", "build", "-o", b.path("peer"), "./peer"); err != nil {
		return err
	}
	return b.cached(b.peerDir(), func() error {
		return command(".", b.path("peer"), "seed", b.peerDir(), strconv.Itoa(b.orgs))
	})
}

// cached fills dir from the cache, or else with seed. The sample's dates follow today's, so a copy lasts for the day.
func (b *bench) cached(dir string, seed func() error) error {
	kept := filepath.Join(b.cache, fmt.Sprintf("%s-%s", filepath.Base(dir), sample.Today.Format(time.DateOnly)))
	if _, err := os.Stat(kept); b.cache != "" && err == nil {
		return os.CopyFS(dir, os.DirFS(kept))
	}
	if err := os.Mkdir(dir, 0o700); err != nil {
		return err
	}
	if err := seed(); err != nil || b.cache == "" {
		return err
	}
	partial := kept + ".partial"
	if err := errors.Join(os.RemoveAll(partial), os.CopyFS(partial, os.DirFS(dir))); err != nil {
		return err
	}
	return os.Rename(partial, kept)
}

// inspect opens Muster's SQLite file with no fence.
func (b *bench) inspect(orgs int, use func(*sql.DB) error) error {
	pool, err := sql.Open("sqlite", b.database(orgs)+"?_busy_timeout=30000")
	if err != nil {
		return err
	}
	return errors.Join(use(pool), pool.Close())
}

func (b *bench) startMuster(ctx context.Context, orgs int) (*server, error) {
	s, err := startServer(ctx, b.path("muster"), "serve", "--data", b.dataDir(orgs), "--addr")
	if err == nil {
		s.awaitRest(ctx)
	}
	return s, err
}
