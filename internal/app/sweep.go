package app

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"muster/internal/core/account"
	"muster/internal/feature/privacy"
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

// step is one part of the sweep. One that works on organizations goes through them with db.EachOrg.
type step struct {
	name string
	run  func(context.Context) error
	// limit replaces stepLimit.
	limit time.Duration
}

func (s step) runInTime(ctx context.Context) error {
	ctx, cancel := context.WithTimeout(ctx, cmp.Or(s.limit, stepLimit))
	defer cancel()
	return panics.Catch(func() error { return s.run(ctx) })
}

func (a *App) steps() []step {
	return []step{
		{name: "sessions and links", run: a.siteWide(account.Sweep)},
		{name: "sent mail", run: a.siteWide(mail.Sweep)},
		{name: "throttles", run: a.siteWide(throttle.Sweep)},
		{name: "requests for organizations", run: a.siteWide(privacy.SweepOrgRequests)},
		{name: "deleted organizations", run: a.Console.Purge},
		{name: "waiting lists", run: a.Trips.Sweep},
		{name: "duplicate charges", run: a.Ledger.Sweep},
		{name: "imports", run: a.Imports.Sweep},
		{name: "consent follow-ups", run: a.Safeguard.FollowUpConsents},
		{name: "clearance reminders", run: a.Safeguard.RemindHolders},
		{name: "eighteenth birthdays", run: a.Safeguard.ComeOfAge},
		{name: "erasures of shared children", run: a.Privacy.SweepErasures},
		{name: "retention", run: a.Privacy.Sweep},
		{name: "invitations", run: a.Onboarding.ExpireUnbacked},
		{name: "affiliations", run: a.Network.ExpireUnbacked},
		{name: "waiting requests", run: a.Onboarding.RemindLeaders},
		// This also runs each minute by itself. It is here so that a failure that lasts is logged like the others.
		{name: "online payments", run: a.Cards.Reconcile},
		// This can be the slowest, so it comes last.
		{name: "orphaned files", run: a.discardOrphans, limit: longestFileSearch},
	}
}

// siteWide makes a step of one write that looks into no organization.
func (a *App) siteWide(sweep func(context.Context, *db.Tx) error) func(context.Context) error {
	return func(ctx context.Context) error {
		return a.DB.Write(ctx, db.System().Exclusive(), func(tx *db.Tx) error { return sweep(ctx, tx) })
	}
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

// Sweep does what time has made due, in every tenant. It runs each hour, and when a site starts.
// It carries on past a step that fails, logs each failure, and returns them all.
func (a *App) Sweep(ctx context.Context) error {
	var failures []error
	for _, s := range a.steps() {
		err := s.runInTime(ctx)
		if errors.Is(ctx.Err(), context.Canceled) {
			// The site is stopping, and sweeps again when it starts.
			return ctx.Err()
		}
		if err != nil {
			a.logFailures(ctx, s, err)
			failures = append(failures, fmt.Errorf("%s: %w", s.name, err))
		}
	}
	return errors.Join(failures...)
}

// logFailures writes a line for each organization that a step failed in, and for each failure outside any.
func (a *App) logFailures(ctx context.Context, s step, err error) {
	const message = "a step of the hourly sweep failed"
	switch e := err.(type) { //nolint:errorlint // it takes joined errors apart, one level at a time
	case db.OrgError:
		a.Log.ErrorContext(ctx, message, "step", s.name, "organization", e.Org, "error", e.Err)
	case interface{ Unwrap() []error }:
		for _, each := range e.Unwrap() {
			a.logFailures(ctx, s, each)
		}
	default:
		a.Log.ErrorContext(ctx, message, "step", s.name, "error", err)
	}
}
