package db

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"errors"
	"fmt"
	"sync"
	"sync/atomic"
	"time"
)

// longestPause is how long a shared snapshot keeps its connection between two
// reads. A request that waits longer is waiting for a file or the network.
const longestPause = 20 * time.Millisecond

// snapshot is a read-only transaction that one request's reads take turns in.
type snapshot struct {
	inUse sync.Mutex
	tx    *Tx
	of    *DB
	pause *time.Timer
	// stale is set by a write that came while the snapshot was in use.
	stale atomic.Bool
}

type snapshotKey struct{}

// ShareReads lets the reads that use the returned context share one transaction,
// each in its own scope. It starts with the first read. A write, a failed read, a
// pause or a call of release ends it, and the next read starts another.
func ShareReads(ctx context.Context) (_ context.Context, release func()) {
	s := new(snapshot)
	return context.WithValue(ctx, snapshotKey{}, s), s.release
}

// ReleaseReads ends the transaction that ctx's reads share, if there is one.
func ReleaseReads(ctx context.Context) {
	if s, ok := ctx.Value(snapshotKey{}).(*snapshot); ok {
		s.release()
	}
}

func (s *snapshot) release() {
	s.stale.Store(true)
	if s.inUse.TryLock() {
		defer s.inUse.Unlock()
		s.end()
	}
}

func (s *snapshot) end() {
	if s.tx != nil {
		s.tx.endRead()
		s.tx = nil
	}
	if s.pause != nil {
		s.pause.Stop()
	}
}

func (d *DB) read(ctx context.Context, scope Scope, fn func(*Tx) error) (err error) {
	s, shared := ctx.Value(snapshotKey{}).(*snapshot)
	shared = shared && s.inUse.TryLock()
	if shared {
		defer s.inUse.Unlock()
	} else {
		s = new(snapshot)
	}
	keep := false
	defer func() {
		if !keep {
			s.end()
		}
	}()
	if s.stale.Swap(false) || s.of != d {
		s.end()
	}
	if s.tx == nil {
		s.of = d
		s.tx, err = d.beginRead(ctx, scope)
	} else {
		s.pause.Stop()
		err = s.tx.enter(ctx, scope)
	}
	if err != nil {
		return err
	}
	s.tx.scope = scope
	s.tx.now = d.Clock.Now()
	err = fn(s.tx)
	// On PostgreSQL a statement that fails spoils its transaction.
	keep = shared && err == nil
	if keep && s.pause == nil {
		s.pause = time.AfterFunc(longestPause, s.release)
	} else if keep {
		s.pause.Reset(longestPause)
	}
	return err
}

// beginRead uses a sql.Conn and not a sql.Tx. A sql.Tx starts a goroutine for each query, and on PostgreSQL it could
// not begin and enter its scope in one round trip.
func (d *DB) beginRead(ctx context.Context, scope Scope) (*Tx, error) {
	for attempt := 0; ; attempt++ {
		conn, err := d.readers.Conn(ctx)
		if err != nil {
			return nil, fmt.Errorf("begin transaction: %w", err)
		}
		tx := &Tx{conn: conn, engine: d.engine}
		err = tx.enter(ctx, scope)
		if err == nil {
			return tx, nil
		}
		tx.endRead()
		// After the database restarts, every connection in the pool may be dead.
		if !errors.Is(err, driver.ErrBadConn) || attempt > postgresPoolSize {
			return nil, fmt.Errorf("begin transaction: %w", err)
		}
	}
}

// endRead rolls back, which undoes the scope. If that fails, the connection is discarded.
func (tx *Tx) endRead() {
	ctx, cancel := context.WithTimeout(context.Background(), 10*time.Second)
	defer cancel()
	if _, err := tx.ExecContext(ctx, "ROLLBACK"); err != nil {
		_ = tx.conn.Raw(func(any) error { return driver.ErrBadConn }) // it returns that same error
	}
	_ = tx.conn.Close() // it fails only if the connection was discarded
}

// Once runs load at most once for each key and scope in a read, which cannot see
// a different answer the second time. In a write it always runs load.
func Once[K comparable, V any](tx *Tx, key K, load func() (V, error)) (V, error) {
	if tx.writes {
		return load()
	}
	type scoped struct {
		key   K
		scope Scope
	}
	place := scoped{key: key, scope: tx.entered}
	if value, ok := tx.loaded[place].(V); ok {
		return value, nil
	}
	value, err := load()
	if err != nil {
		return value, err
	}
	if tx.loaded == nil {
		tx.loaded = map[any]any{}
	}
	tx.loaded[place] = value
	return value, nil
}

// querier is what a sql.Tx and a sql.Conn have in common.
type querier interface {
	ExecContext(ctx context.Context, query string, args ...any) (sql.Result, error)
	QueryContext(ctx context.Context, query string, args ...any) (*sql.Rows, error)
	QueryRowContext(ctx context.Context, query string, args ...any) *sql.Row
}
