package main

import (
	"context"
	"fmt"
	"io"

	"muster/internal/app"
)

type grantCommand struct {
	storageFlags
	Email string `arg:"" help:"Address of a registered account."`
}

func (c grantCommand) Run(ctx context.Context, out io.Writer) error {
	return c.withSite(ctx, func(site *app.App) error {
		if err := site.Accounts.GrantPlatformAdmin(ctx, c.Email); err != nil {
			return err
		}
		fmt.Fprintf(out, "%s is a platform admin.\n", c.Email)
		return nil
	})
}

type clearCommand grantCommand

func (c clearCommand) Run(ctx context.Context, out io.Writer) error {
	return c.withSite(ctx, func(site *app.App) error {
		if err := site.Accounts.ClearSecondFactors(ctx, c.Email); err != nil {
			return err
		}
		fmt.Fprintf(out, "%s can sign in without a second step.\n", c.Email)
		return nil
	})
}
