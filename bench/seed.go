package main

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5"

	"muster/bench/sample"
	"muster/internal/infra/db"
)

// sqliteTime is how Muster stores a time in SQLite.
const sqliteTime = "2006-01-02 15:04:05.000000"

// migrate makes the tables as Muster does, and reads the roles that each kind starts with.
func migrate(ctx context.Context, opts db.Options) (map[string][]starterRole, error) {
	d, err := db.Open(ctx, opts)
	if err != nil {
		return nil, err
	}
	defer d.Close()
	starters := map[string][]starterRole{}
	return starters, d.Read(ctx, db.Scope{}, func(tx *db.Tx) error {
		rows, err := tx.QueryContext(ctx, `SELECT kind, key, name, permissions, position FROM starter_roles`)
		if err != nil {
			return err
		}
		defer rows.Close()
		for rows.Next() {
			var kind string
			var r starterRole
			if err := rows.Scan(&kind, &r.key, &r.name, &r.permissions, &r.position); err != nil {
				return err
			}
			starters[kind] = append(starters[kind], r)
		}
		return rows.Err()
	})
}

func seedSQLite(ctx context.Context, path string, orgs int) error {
	starters, err := migrate(ctx, db.Options{Path: path})
	if err != nil {
		return err
	}
	pool, err := sql.Open("sqlite",
		path+"?_pragma=journal_mode(off)&_pragma=synchronous(off)&_pragma=cache_size(-200000)")
	if err != nil {
		return err
	}
	defer pool.Close()
	tx, err := pool.Begin()
	if err != nil {
		return err
	}
	inserts := map[string]*sql.Stmt{}
	for o := range sample.Org(orgs) {
		for _, t := range rowsOf(o, starters[o.Kind()]) {
			if inserts[t.name] == nil {
				columns := strings.Fields(t.columns)
				insert := fmt.Sprintf(
					"INSERT INTO %s (%s) VALUES (?%s)",
					t.name,
					strings.Join(columns, ", "),
					strings.Repeat(", ?", len(columns)-1),
				)
				inserts[t.name], err = tx.Prepare(insert)
			}
			if err == nil {
				err = errors.Join(ctx.Err(), insertAll(inserts[t.name], t.rows))
			}
			if err != nil {
				return errors.Join(fmt.Errorf("seed %s: %w", t.name, err), tx.Rollback())
			}
		}
	}
	return tx.Commit()
}

func insertAll(insert *sql.Stmt, rows [][]any) error {
	for _, row := range rows {
		for i, value := range row {
			if t, ok := value.(time.Time); ok {
				row[i] = t.UTC().Format(sqliteTime)
			}
		}
		if _, err := insert.Exec(row...); err != nil {
			return err
		}
	}
	return nil
}

func seedPostgres(ctx context.Context, url string, orgs int) error {
	starters, err := migrate(ctx, db.Options{URL: url})
	if err != nil {
		return err
	}
	conn, err := pgx.Connect(ctx, url)
	if err != nil {
		return err
	}
	defer conn.Close(ctx)
	// A replica's session skips the checks of foreign keys.
	if _, err := conn.Exec(ctx, `SET session_replication_role = replica; SET synchronous_commit = off`); err != nil {
		return err
	}
	const orgsInBatch = 200
	for first := 0; first < orgs; first += orgsInBatch {
		batch := map[string]*table{}
		for o := sample.Org(first); int(o) < min(first+orgsInBatch, orgs); o++ {
			for _, t := range rowsOf(o, starters[o.Kind()]) {
				if earlier := batch[t.name]; earlier != nil {
					t.rows = append(earlier.rows, t.rows...)
				}
				batch[t.name] = t
			}
		}
		for _, t := range batch {
			if _, err := conn.CopyFrom(ctx, pgx.Identifier{
				t.name,
			}, strings.Fields(t.columns), pgx.CopyFromRows(binaryIDs(t.rows))); err != nil {
				return fmt.Errorf("seed %s: %w", t.name, err)
			}
		}
	}
	for _, statement := range []string{`VACUUM ANALYZE`, `CHECKPOINT`} {
		if _, err := conn.Exec(ctx, statement); err != nil {
			return err
		}
	}
	return nil
}

// binaryIDs spares the driver a trip through text for each ID.
func binaryIDs(rows [][]any) [][]any {
	for _, row := range rows {
		for i, value := range row {
			if id, ok := value.(uuid.UUID); ok {
				row[i] = [16]byte(id)
			}
		}
	}
	return rows
}
