// Package app wires the use cases, the job queue and both doors into one server.
package app

import (
	"cmp"
	"context"
	"errors"
	"net/http"
	"time"

	"muster/internal/core/account"
	"muster/internal/core/brand"
	"muster/internal/core/group"
	"muster/internal/core/notify"
	"muster/internal/core/org"
	"muster/internal/core/roster"
	"muster/internal/feature/calendar"
	"muster/internal/feature/card"
	"muster/internal/feature/console"
	"muster/internal/feature/duplicate"
	"muster/internal/feature/importer"
	"muster/internal/feature/inquiry"
	"muster/internal/feature/ledger"
	"muster/internal/feature/library"
	"muster/internal/feature/mailing"
	"muster/internal/feature/memory"
	"muster/internal/feature/network"
	"muster/internal/feature/onboarding"
	"muster/internal/feature/privacy"
	"muster/internal/feature/questionnaire"
	"muster/internal/feature/report"
	"muster/internal/feature/safeguard"
	"muster/internal/feature/sales"
	"muster/internal/feature/student"
	"muster/internal/feature/transfer"
	"muster/internal/feature/trip"
	"muster/internal/feature/website"
	"muster/internal/infra/blob"
	"muster/internal/infra/db"
	"muster/internal/infra/jobs"
	"muster/internal/infra/mail"
	"muster/internal/infra/proxy"
	"muster/internal/infra/secret"
	"muster/internal/infra/spam"
	"muster/internal/infra/stripeapi"
	"muster/internal/service"
)

// App is one running Muster.
type App struct {
	*service.Set
	DB     *db.DB
	Outbox *mail.Outbox
	// Handler serves every route; Routes lists them as "METHOD /path".
	Handler http.Handler
	Routes  []string

	queue *jobs.Queue
	files *blob.Files
}

// Open checks the configuration and opens the database. Jobs wait for Start.
func Open(ctx context.Context, config Config) (*App, error) {
	base, err := parseBaseURL(config.BaseURL)
	if err != nil {
		return nil, err
	}
	smtp, err := config.smtp(base)
	if err != nil {
		return nil, err
	}
	proxies, err := proxy.Parse(config.TrustedProxies)
	if err != nil {
		return nil, err
	}
	box, err := secret.NewBox(config.SecretKey)
	if err != nil {
		return nil, err
	}
	d, err := db.Open(ctx, config.Database)
	if err != nil {
		return nil, err
	}
	a := &App{DB: d, Set: &service.Set{BaseURL: base, Clock: d.Clock, Log: config.Log, Proxies: proxies}}
	if a.queue, err = jobs.New(d, config.Log, cmp.Or(config.JobPoll, 500*time.Millisecond)); err != nil {
		return nil, errors.Join(err, d.Close())
	}
	a.Outbox = mail.NewOutbox(d, a.queue, smtp, base.String(), config.Log)
	if err := d.Write(ctx, db.System().Exclusive(), func(tx *db.Tx) error { return org.SeedPrograms(ctx, tx) }); err != nil {
		return nil, errors.Join(err, d.Close())
	}
	a.wire(config, box)
	a.route(config.Personas)
	return a, nil
}

func (a *App) wire(config Config, box *secret.Box) {
	files, base := blob.NewFiles(a.DB, config.Files, a.queue), a.BaseURL.String()
	a.files = files
	a.Notify = notify.New(a.DB, a.queue, a.Outbox, config.Twilio, base, a.Log)
	a.Accounts = account.New(account.Deps{
		DB: a.DB, Outbox: a.Outbox, Files: files, Box: box, BaseURL: a.BaseURL, Log: a.Log, Providers: config.Providers,
		Followers: []account.Follower{roster.Follow, onboarding.Follow},
	})
	a.Orgs = org.New(a.DB)
	a.Roster = roster.New(a.DB, a.Notify, files)
	a.Onboarding = onboarding.New(a.DB, a.queue, a.Outbox, a.Notify, a.Accounts, a.Roster, base)
	a.Spam = spam.Guard{Box: box, DB: a.DB}
	a.Brands = brand.New(a.DB, files)
	a.Calendar = calendar.New(a.DB, a.Notify, box, base)
	a.Duplicates = duplicate.New(a.DB)
	a.Imports = importer.New(a.DB, a.queue, files, a.Roster)
	a.Inquiries = inquiry.New(a.DB, a.Notify, a.Outbox, a.Spam)
	a.Memories = memory.New(a.DB, a.Notify, files)
	a.Privacy = privacy.New(a.DB, a.Notify, a.Accounts, files, a.Roster)
	a.Safeguard = safeguard.New(a.DB, a.Notify, a.Outbox, a.Onboarding)
	a.Students = student.New(a.DB, a.Notify)
	a.Ledger = ledger.New(a.DB, a.Notify)
	a.Cards = card.New(a.DB, a.queue, a.Notify, a.Ledger, box, stripeapi.At(config.StripeURL), base)
	a.Onboarding.AfterRefusal = a.Cards.DropStrays
	a.Trips = trip.New(a.DB, a.Notify, files, a.Ledger)
	a.Roster.Hooks.BeforeMerge = append(a.Roster.Hooks.BeforeMerge,
		privacy.BeforeMerge, a.Trips.BeforeMerge, a.Ledger.QueryDuplicateDues)
	a.Roster.Hooks.AfterMerge = append(a.Roster.Hooks.AfterMerge, a.Trips.AfterMerge)
	a.Sales = sales.New(a.DB, a.Ledger)
	a.Websites = website.New(a.DB)
	a.Console = console.New(a.DB, a.Notify, a.Outbox, a.Spam, a.Brands.Discard, a.Trips.Discard, a.Memories.Discard, a.Imports.Discard)
	a.Groups = group.New(a.DB, a.Notify)
	a.Library = library.New(a.DB)
	a.Mailings = mailing.New(a.DB, a.Outbox, box)
	a.Network = network.New(a.DB, a.Notify)
	a.Questionnaires = questionnaire.New(a.DB, a.Notify)
	a.Reports = report.New(a.DB)
	a.Transfers = transfer.New(a.DB, a.Notify, a.Roster)
	hooks := &a.Roster.Hooks
	hooks.Placed = append(hooks.Placed, onboarding.SettleRequest)
	hooks.Left = append(hooks.Left, onboarding.WithdrawOnLeaving)
	hooks.Copied = append(hooks.Copied, safeguard.CarryWithdrawals)
	hooks.AfterMerge = append(hooks.AfterMerge, safeguard.KeepWithdrawals)
	jobs.Every(a.queue, time.Hour, sweepJob{}, a.Sweep)
}

// Start begins working on jobs.
func (a *App) Start(ctx context.Context) error { return a.queue.Start(ctx) }

// Close stops the jobs and closes the database.
func (a *App) Close() error {
	ctx, cancel := context.WithTimeout(context.Background(), 15*time.Second)
	defer cancel()
	return errors.Join(a.queue.Stop(ctx), a.DB.Close())
}
