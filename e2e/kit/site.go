// Package kit runs a whole Muster on loopback for tests, and acts as its users.
package kit

import (
	"context"
	"log/slog"
	"net/http/httptest"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/oauth2-proxy/mockoidc"

	"muster/internal/app"
	"muster/internal/core/account"
	"muster/internal/demo/fakestripe"
	"muster/internal/infra/blob"
	"muster/internal/infra/db"
	"muster/internal/infra/db/dbtest"
	"muster/internal/infra/observe"
	"muster/internal/infra/secret"
)

// Site is a running Muster with a database of its own.
type Site struct {
	*app.App
	T       *testing.T
	URL     string
	FileDir string
	// Config is what it was opened with.
	Config app.Config
	// SMTP is set by WithSMTP.
	SMTP *MailServer
	// OIDC and Twilio are set by WithOIDC and WithTwilio.
	OIDC   *mockoidc.MockOIDC
	Twilio *Twilio
	// Stripe is always a stand-in, so that no test can reach the real one.
	Stripe *fakestripe.Stripe

	withoutJobs bool
}

// Option changes a site before it starts.
type Option func(*Site, *app.Config)

// WithoutJobs leaves jobs in the queue, so that nothing happens between requests. AwaitJobs would time out on such a
// site.
func WithoutJobs(s *Site, _ *app.Config) { s.withoutJobs = true }

func init() { account.CheapenHashes() }

// Each runs test against a new site on each engine.
func Each(t *testing.T, test func(*testing.T, *Site), options ...Option) {
	t.Helper()
	dbtest.Each(t, func(t *testing.T, database db.Options) { test(t, Start(t, database, options...)) })
}

// Start runs a site until the test ends. Any error that it logs fails the test.
func Start(t *testing.T, database db.Options, options ...Option) *Site {
	t.Helper()
	server := httptest.NewUnstartedServer(nil)
	// Passkeys need a host name, and do not work with an IP address.
	s := &Site{T: t, URL: "http://" + strings.Replace(server.Listener.Addr().String(), "127.0.0.1", "localhost", 1)}
	log := &failOnError{t: t}
	config := app.Config{Database: database, BaseURL: s.URL, JobPoll: 40 * time.Millisecond, Log: slog.New(log)}
	s.FileDir = t.TempDir()
	s.Stripe = fakestripe.Start()
	t.Cleanup(s.Stripe.Close)
	config.StripeURL = s.Stripe.URL
	config.Files = blob.Disk(s.FileDir)
	config.SecretKey = secret.NewKey()
	for _, option := range options {
		option(s, &config)
	}
	s.Config = config
	dbtest.Premigrate(t, config.Database)
	var err error
	s.App, err = app.Open(t.Context(), config)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		server.Close()
		log.stop()
		if err := s.Close(); err != nil {
			t.Error(err)
		}
	})
	if !s.withoutJobs {
		if err := s.Start(t.Context()); err != nil {
			t.Fatal(err)
		}
	}
	server.Config.Handler = observe.Handler(s.Handler, config.Log)
	server.Start()
	return s
}

// Eventually waits for a condition that a background job will bring about.
func (s *Site) Eventually(what string, met func() bool) {
	s.T.Helper()
	for deadline := time.Now().Add(2 * time.Minute); !met(); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			s.T.Fatalf("gave up waiting until %s", what)
		}
	}
}

// AwaitJobs waits until no job is due or running.
func (s *Site) AwaitJobs() {
	s.T.Helper()
	s.Eventually("the jobs are done", func() bool {
		return s.Count(`SELECT count(*) FROM river_job WHERE state IN ('available', 'running')`) == 0
	})
}

// WantFiles checks how many uploads are on the disk.
func (s *Site) WantFiles(want int) {
	s.T.Helper()
	if files, _ := filepath.Glob(filepath.Join(s.FileDir, "*", "*")); len(files) != want {
		s.T.Errorf("%d files are stored, want %d", len(files), want)
	}
}

// Count runs a query across every tenant, and returns the one number that it selects.
func (s *Site) Count(query string, args ...any) (n int) {
	s.T.Helper()
	err := s.DB.Read(s.T.Context(), db.System(), func(tx *db.Tx) error {
		return tx.QueryRowContext(s.T.Context(), query, args...).Scan(&n)
	})
	if err != nil {
		s.T.Fatal(err)
	}
	return n
}

// Together starts every action at the same moment and returns their replies.
func Together(actions ...func() Reply) []Reply {
	replies := make([]Reply, len(actions))
	start := make(chan struct{})
	var group sync.WaitGroup
	for i, action := range actions {
		group.Go(func() {
			<-start
			replies[i] = action()
		})
	}
	close(start)
	group.Wait()
	return replies
}

type failOnError struct {
	mu sync.Mutex
	t  *testing.T
}

func (h *failOnError) stop() {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.t = nil
}

func (h *failOnError) Handle(_ context.Context, r slog.Record) error {
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.t != nil {
		var attrs []slog.Attr
		r.Attrs(func(a slog.Attr) bool { attrs = append(attrs, a); return true })
		h.t.Errorf("the server logged an error: %s %v", r.Message, attrs)
	}
	return nil
}

func (*failOnError) Enabled(_ context.Context, level slog.Level) bool {
	return level >= slog.LevelError
}
func (h *failOnError) WithAttrs([]slog.Attr) slog.Handler { return h }
func (h *failOnError) WithGroup(string) slog.Handler      { return h }

// Exec runs a statement across every tenant.
func (s *Site) Exec(statement string, args ...any) {
	s.T.Helper()
	err := s.DB.Write(s.T.Context(), db.System(), func(tx *db.Tx) error {
		_, err := tx.ExecContext(s.T.Context(), statement, args...)
		return err
	})
	if err != nil {
		s.T.Fatal(err)
	}
}

// RunWaitingJobsNow makes every job that was put off due at once.
func (s *Site) RunWaitingJobsNow() {
	s.T.Helper()
	s.Exec(`UPDATE public.river_job SET state = 'available', scheduled_at = created_at WHERE state = 'scheduled'`)
}
