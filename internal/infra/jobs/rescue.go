package jobs

import (
	"context"
	"errors"
	"time"
)

// abandonedAfter is how long a running job may go without word from its worker.
// River's own rescue must wait out the longest that a job may take.
const abandonedAfter = 15 * time.Second

// startRescuing queues abandoned jobs again, from now until stop is called.
// Every replica does it, so it need not wait for a leader to be elected.
func (q *Queue) startRescuing(ctx context.Context) (stop func()) {
	stopping := make(chan struct{})
	stopped := make(chan struct{})
	go func() {
		defer close(stopped)
		for {
			q.rescue(ctx)
			select {
			case <-stopping:
				return
			case <-time.After(abandonedAfter / 3):
			}
		}
	}()
	return func() {
		close(stopping)
		<-stopped
	}
}

func (q *Queue) rescue(ctx context.Context) {
	ctx, cancel := context.WithTimeout(ctx, 10*time.Second)
	defer cancel()
	rescued, err := q.db.RescueJobs(ctx, abandonedAfter)
	if rescued > 0 {
		q.log.WarnContext(ctx, "abandoned jobs were queued again", "jobs", rescued)
	}
	if err := errors.Join(err, q.db.Leases().Sweep(ctx)); err != nil {
		q.log.WarnContext(ctx, "could not look for abandoned jobs", "error", err)
	}
}
