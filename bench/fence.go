package main

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/google/uuid"

	"muster/bench/sample"
	"muster/internal/infra/db"
)

const pageQuery = `SELECT id, first_name, last_name, email, phone, birthdate FROM people
	WHERE org_id = $1 AND ended_at IS NULL ORDER BY sort_name, id LIMIT 50`

// pageReader lists the IDs of a roster's first page, in a transaction of its own.
type pageReader func(sample.Org) ([]uuid.UUID, error)

func (b *bench) fence(ctx context.Context) error {
	if err := b.fenceOn(
		ctx,
		"SQLite",
		db.Options{Path: b.database(b.orgs)},
		"sqlite",
		b.database(b.orgs),
		"BEGIN",
	); err != nil {
		return err
	}
	// The login is a superuser, whom no policy binds. Muster drops from it to its fenced role.
	return b.fenceOn(ctx, "PostgreSQL",
		db.Options{URL: b.postgresURL}, "pgx", b.postgresURL, "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY")
}

func (b *bench) fenceOn(ctx context.Context, engine string, opts db.Options, driver, source, begin string) error {
	d, err := db.Open(ctx, opts)
	if err != nil {
		return err
	}
	defer d.Close()
	pool, err := sql.Open(driver, source)
	if err != nil {
		return err
	}
	defer pool.Close()
	conn, err := pool.Conn(ctx)
	if err != nil {
		return err
	}
	defer conn.Close()
	query := pageQuery
	if opts.URL == "" {
		query = strings.Replace(query, "$1", "+$1", 1) // as Muster does, or SQLite would compile it for each call
	}
	bare, err := unfenced(conn, begin, query)
	if err != nil {
		return err
	}
	if ids, err := fenced(d, func(sample.Org) db.Scope { return db.Scope{Org: sample.Org(4).ID()} })(3); err != nil ||
		len(ids) > 0 {
		return cmp.Or(err, fmt.Errorf("another unit's scope saw %d people", len(ids)))
	}
	medians, err := b.alternate(ctx, bare,
		fenced(d, func(o sample.Org) db.Scope { return db.Scope{Org: o.ID()} }),
		fenced(d, func(sample.Org) db.Scope { return db.Scope{Org: sample.Org(0).ID(), Reach: db.SharesEverything} }))
	if err != nil {
		return err
	}
	for i, m := range []struct {
		from  string
		reach float64
	}{{from: "in one's own organization", reach: 1.3}, {from: "from the root", reach: 2}} {
		ratio := float64(medians[i+1]) / float64(medians[0])
		b.record(
			"The fence on "+engine+", "+m.from,
			fmt.Sprintf("at most %g times", m.reach),
			ratio <= m.reach,
			"%.2f times: %s against %s",
			ratio,
			us(medians[i+1]),
			us(medians[0]),
		)
	}
	return nil
}

// alternate gives the readers one page each in turn, never of the same unit, and returns their median times.
func (b *bench) alternate(ctx context.Context, readers ...pageReader) ([]time.Duration, error) {
	units := sample.Units(b.orgs)
	timings := make([]timing, len(readers))
	firstPages := map[sample.Org][]uuid.UUID{}
	for _, o := range units {
		for _, p := range o.FirstPage() {
			firstPages[o] = append(firstPages[o], p.ID)
		}
	}
	for n, start := 0, time.Now(); n < mostSteps && time.Since(start) < b.duration && ctx.Err() == nil; n++ {
		// The shift gives each reader other units on each pass.
		o := units[n%len(units)]
		reader := (n%len(units) + n/len(units)) % len(readers)
		began := time.Now()
		ids, err := readers[reader](o)
		timings[reader].each = append(timings[reader].each, time.Since(began))
		if err != nil || !slices.Equal(ids, firstPages[o]) {
			return nil, cmp.Or(err, fmt.Errorf("%s: wrong page of %d people", o.Slug(), len(ids)))
		}
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	medians := make([]time.Duration, len(readers))
	for i, t := range timings {
		medians[i] = t.percentile(50)
	}
	return medians, nil
}

func fenced(d *db.DB, scopeFor func(sample.Org) db.Scope) pageReader {
	ctx := context.Background()
	return func(o sample.Org) ([]uuid.UUID, error) {
		return db.ReadResult(ctx, d, scopeFor(o), func(tx *db.Tx) ([]uuid.UUID, error) {
			return scanPage(tx.QueryContext(ctx, pageQuery, o.ID()))
		})
	}
}

// unfenced is as quick as the driver allows: one connection, and every statement prepared.
func unfenced(conn *sql.Conn, begin, query string) (_ pageReader, err error) {
	var statements [3]*sql.Stmt
	for i, text := range []string{begin, query, "ROLLBACK"} {
		statements[i], err = conn.PrepareContext(context.Background(), text)
		if err != nil {
			return nil, err
		}
	}
	return func(o sample.Org) ([]uuid.UUID, error) {
		if _, err := statements[0].Exec(); err != nil {
			return nil, err
		}
		ids, err := scanPage(statements[1].Query(o.ID()))
		_, endErr := statements[2].Exec()
		return ids, errors.Join(err, endErr)
	}, nil
}

func scanPage(rows *sql.Rows, err error) (ids []uuid.UUID, _ error) {
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	for rows.Next() {
		var p sample.Person
		if err := rows.Scan(&p.ID, &p.First, &p.Last, &p.Email, &p.Phone, &p.Birthdate); err != nil {
			return nil, err
		}
		ids = append(ids, p.ID)
	}
	return ids, rows.Err()
}
