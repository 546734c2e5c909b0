package app

import (
	"context"
	"errors"

	"muster/internal/core/account"
	"muster/internal/infra/db"
	"muster/internal/infra/mail"
	"muster/internal/infra/throttle"
)

type sweepJob struct{}

func (sweepJob) Kind() string { return "sweep" }

// Sweep deletes what has expired, in every tenant. It runs each hour.
func (a *App) Sweep(ctx context.Context) error {
	for _, sweep := range []func(context.Context, *db.Tx) error{account.Sweep, mail.Sweep, throttle.Sweep, a.Console.Purge, a.Trips.Sweep, a.Imports.Sweep} {
		if err := a.DB.Write(ctx, db.System().Exclusive(), func(tx *db.Tx) error { return sweep(ctx, tx) }); err != nil {
			return err
		}
	}
	return errors.Join(a.Safeguard.Sweep(ctx), a.Privacy.Sweep(ctx))
}
