package db

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/riverqueue/river/rivermigrate"
)

// restoreMark is a table that exists while a restore is unfinished. Muster will
// not serve a database that has it, and the next restore starts afresh.
const restoreMark = "unfinished_restore"

// RestoreSteps are the caller's parts of a restore. First runs once the database is known to be empty, and Last runs
// just before the restore is marked as finished.
type RestoreSteps struct{ First, Last func() error }

// Restore fills an empty database from a Snapshot at some schema version, and
// migrates it. If anything fails, the database is left empty again.
func Restore(ctx context.Context, opts Options, schema int64, from Source, steps RestoreSteps) error {
	if opts.URL == "" {
		if err := createPrivate(opts.Path); err != nil {
			return err
		}
	}
	// The exclusive mode keeps other processes out of the file until it is closed.
	d, err := connect(opts, "_busy_timeout=2000&_pragma=locking_mode(exclusive)")
	if err != nil {
		return err
	}
	defer d.Close()
	if isPostgres(d.engine) {
		lock, err := d.pool.BeginTx(context.WithoutCancel(ctx), nil)
		if err != nil {
			return err
		}
		defer lock.Rollback() //nolint:errcheck // it only holds the lock
		if _, err := lock.ExecContext(ctx, `SELECT pg_advisory_xact_lock($1)`, setupLock); err != nil {
			return err
		}
	} else {
		d.pool.SetMaxOpenConns(1)
	}
	d.tables, err = queryStrings(ctx, d.pool, d.schema.listTables)
	if err != nil {
		return err
	}
	if len(d.tables) > 0 && !d.has(restoreMark) {
		return errors.New("the database is not empty: restore into a new database, or a new --data folder")
	}
	err = d.restore(ctx, schema, from, steps)
	if err == nil {
		return nil
	}
	if isPostgres(d.engine) {
		return errors.Join(err, d.clear(context.WithoutCancel(ctx), true))
	}
	return errors.Join(err, d.Close(), os.Remove(opts.Path), os.RemoveAll(opts.Path+"-journal"))
}

// createPrivate makes a SQLite file, or accepts one left by an unfinished restore.
func createPrivate(path string) error {
	// A site that has been served keeps a write-ahead log; a restore never does.
	served := fmt.Errorf(
		"there is already a site in %s: restore into another --data folder, or stop the site and move its files away",
		filepath.Dir(path),
	)
	if _, err := os.Stat(path + "-wal"); err == nil {
		return served
	}
	file, err := os.OpenFile(path, os.O_RDONLY|os.O_CREATE, 0o600)
	if err != nil {
		return err
	}
	const formatByte, writeAhead = 18, 2
	header := make([]byte, formatByte+1)
	if n, _ := file.Read(header); n > 0 && header[formatByte] == writeAhead {
		err = served
	}
	return errors.Join(err, file.Close())
}

func (d *Direct) restore(ctx context.Context, schema int64, from Source, steps RestoreSteps) error {
	if err := steps.First(); err != nil {
		return err
	}
	_, err := d.pool.ExecContext(ctx, `CREATE TABLE IF NOT EXISTS `+restoreMark+` (nothing_yet integer)`)
	if err != nil {
		return err
	}
	if err := d.clear(ctx, false); err != nil {
		return err
	}
	if err := migrateTo(ctx, d.pool, d.engine, d.schema, schema); err != nil {
		return err
	}
	if err := d.load(ctx, from); err != nil {
		return err
	}
	if err := migrateTo(ctx, d.pool, d.engine, d.schema, LatestSchema()); err != nil {
		return err
	}
	if isPostgres(d.engine) {
		if err := installPolicies(ctx, d.pool); err != nil {
			return err
		}
	}
	if err := steps.Last(); err != nil {
		return err
	}
	_, err = d.pool.ExecContext(ctx, `DROP TABLE `+restoreMark)
	return err
}

// clear drops what a restore made.
func (d *Direct) clear(ctx context.Context, markToo bool) error {
	queue, err := queueMigrator(d.pool, d.engine)
	if err != nil {
		return err
	}
	_, err = queue.Migrate(ctx, rivermigrate.DirectionDown, &rivermigrate.MigrateOpts{TargetVersion: -1})
	if err != nil {
		return err
	}
	names, err := queryStrings(ctx, d.pool, d.schema.listTables)
	if err != nil {
		return err
	}
	names = slices.DeleteFunc(names, func(name string) bool {
		return name == restoreMark || strings.HasPrefix(name, "sqlite_")
	})
	if markToo {
		names = append(names, restoreMark)
	}
	for _, name := range names {
		drop := `DROP TABLE IF EXISTS ` + quote(name)
		if isPostgres(d.engine) {
			drop += ` CASCADE`
		}
		if _, err := d.pool.ExecContext(ctx, drop); err != nil {
			return err
		}
	}
	return nil
}
