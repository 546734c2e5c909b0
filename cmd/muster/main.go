// Command muster runs a Muster site and looks after it.
package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"

	"github.com/alecthomas/kong"

	"muster/internal/infra/db"
)

type commands struct {
	Serve serveCommand `cmd:"" help:"Run the site."`
	Demo  demoCommand  `cmd:"" help:"Run a throwaway site with sample organizations."`
	Admin struct {
		Grant             grantCommand `cmd:"" help:"Make an account a platform admin."`
		ClearSecondFactor clearCommand `cmd:"" help:"Turn off two-step sign-in for someone who is locked out."`
	} `cmd:"" help:"Manage accounts."`
	Outbox  outboxCommand  `cmd:"" help:"Read the mail that the site wrote."`
	Backup  backupCommand  `cmd:"" help:"Write the database, files and key to one archive. The site may be running."`
	Restore restoreCommand `cmd:"" help:"Verify an archive, and put it into an empty SQLite or PostgreSQL database."`
	Doctor  doctorCommand  `cmd:"" help:"Check a site's settings, and say how to fix them. Takes the flags of serve."`
	Version versionCommand `cmd:"" help:"Print the version."`
}

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	// After the first signal, a second one ends the process at once.
	context.AfterFunc(ctx, stop)
	if len(os.Args) == 1 {
		os.Args = append(os.Args, "--help")
	}
	parsed := kong.Parse(new(commands), parserOptions(ctx)...)
	err := parsed.Run()
	if db.IsFull(err) {
		err = fmt.Errorf("the disk is full: %w", err)
	}
	parsed.FatalIfErrorf(err)
}

func parserOptions(ctx context.Context) []kong.Option {
	return []kong.Option{
		kong.Name("muster"),
		kong.Description("Membership for churches, scout troops and the networks above them."),
		kong.DefaultEnvars("MUSTER"),
		kong.BindTo(ctx, (*context.Context)(nil)),
		kong.BindTo(os.Stdout, (*io.Writer)(nil)),
	}
}
