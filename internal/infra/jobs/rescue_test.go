package jobs

import (
	"context"
	"errors"
	"log/slog"
	"testing"
	"time"

	"muster/internal/infra/db"
	"muster/internal/infra/db/dbtest"
)

type sampleJob struct {
	Name string `json:"name"`
}

func (sampleJob) Kind() string { return "sample" }

func TestOnlyAnAbandonedJobIsRescued(t *testing.T) {
	dbtest.Each(t, func(t *testing.T, opts db.Options) {
		ctx := t.Context()
		d := dbtest.Open(t, opts)
		q, err := New(d, slog.New(slog.DiscardHandler), 20*time.Millisecond)
		if err != nil {
			t.Fatal(err)
		}
		done := make(chan string, 3)
		Handle(q, func(_ context.Context, job sampleJob, _ bool) error {
			done <- job.Name
			return nil
		})
		err = d.Write(ctx, db.Scope{}, func(tx *db.Tx) (err error) {
			for _, name := range []string{"slow", "just begun", "abandoned"} {
				began := tx.Now().Add(-time.Minute)
				if name == "just begun" {
					began = tx.Now().Add(time.Minute)
				}
				if err := q.Enqueue(ctx, tx, sampleJob{Name: name}); err != nil {
					return err
				}
				_, updateErr := tx.ExecContext(ctx,
					`UPDATE river_job SET state = 'running', attempt = 1, attempted_at = $1 WHERE state = 'available'`,
					began)
				err = errors.Join(err, updateErr)
			}
			return err
		})
		if err := errors.Join(err, d.Leases().Set(ctx, db.JobLease(1), "", time.Hour)); err != nil {
			t.Fatal(err)
		}
		if err := q.Start(ctx); err != nil {
			t.Fatal(err)
		}
		var first string
		select {
		case first = <-done:
		case <-time.After(time.Minute):
		}
		if err := q.Stop(ctx); err != nil || first != "abandoned" || len(done) > 0 {
			t.Errorf("ran %q and %d more: %v", first, len(done), err)
		}
	})
}
