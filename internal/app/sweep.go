package app

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"muster/internal/core/module"
	"muster/internal/infra/db"
	"muster/internal/infra/mail"
	"muster/internal/infra/panics"
	"muster/internal/infra/throttle"
)

type sweepJob struct{}

func (sweepJob) Kind() string { return "sweep" }

// Timeout is more than all the steps' limits together, and less than the hour until the next sweep.
func (sweepJob) Timeout() time.Duration { return 55 * time.Minute }

// stepLimit keeps one slow step from using up the time of those after it.
const stepLimit = time.Minute

func runInTime(ctx context.Context, s module.Step) error {
	ctx, cancel := context.WithTimeout(ctx, cmp.Or(s.Limit, stepLimit))
	defer cancel()
	return panics.Catch(func() error { return s.Run(ctx) })
}

// steps lists the hourly work: every module's steps, and the clean-up of mail, throttles and files.
func (a *App) steps() []module.Step {
	steps := []module.Step{
		{Name: "sent mail", Run: module.SiteWide(a.DB, mail.Sweep)},
		{Name: "throttles", Run: module.SiteWide(a.DB, throttle.Sweep)},
	}
	for _, m := range a.Modules() {
		steps = append(steps, m.Hourly...)
	}
	// This can be the slowest, so it comes last.
	return append(steps, module.Step{Name: "orphaned files", Run: a.discardOrphans, Limit: longestFileSearch})
}

// longestFileSearch is enough to list a bucket of millions.
const longestFileSearch = 30 * time.Minute

func (a *App) discardOrphans(ctx context.Context) error {
	found, err := a.files.DiscardOrphans(ctx)
	if found > 0 {
		a.Log.WarnContext(ctx, "deleting stored files that no record names", "files", found)
	}
	return err
}

// Sweep does the work that has come due in every organization. It runs each hour, and when a site starts. It carries on
// past a step that fails, logs each failure, and returns them all.
func (a *App) Sweep(ctx context.Context) error {
	var failures []error
	for _, s := range a.steps() {
		err := runInTime(ctx, s)
		if errors.Is(ctx.Err(), context.Canceled) {
			// The site is stopping, and sweeps again when it starts.
			return ctx.Err()
		}
		if err != nil {
			a.logFailures(ctx, s, err)
			failures = append(failures, fmt.Errorf("%s: %w", s.Name, err))
		}
	}
	return errors.Join(failures...)
}

// logFailures writes a line for each organization that a step failed in, and for each failure outside any.
func (a *App) logFailures(ctx context.Context, s module.Step, err error) {
	const message = "a step of the hourly sweep failed"
	switch e := err.(type) { //nolint:errorlint // it takes joined errors apart, one level at a time
	case db.OrgError:
		a.Log.ErrorContext(ctx, message, "step", s.Name, "organization", e.Org, "error", e.Err)
	case interface{ Unwrap() []error }:
		for _, each := range e.Unwrap() {
			a.logFailures(ctx, s, each)
		}
	default:
		a.Log.ErrorContext(ctx, message, "step", s.Name, "error", err)
	}
}
