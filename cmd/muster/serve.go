package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"strconv"
	"time"

	"muster/internal/app"
	"muster/internal/infra/secret"
)

// listenFlags say where a site is reached.
type listenFlags struct {
	Addr    string `default:"127.0.0.1:8080" placeholder:"HOST:PORT" help:"Address to listen on. Default: 127.0.0.1:8080."`
	BaseURL string `name:"base-url" placeholder:"URL" help:"The site's public address, used in every link. Default: the listening address."`
}

type serveCommand struct {
	listenFlags
	storageFlags
	providerFlags
	twilioFlags
	SecretKey      string   `placeholder:"KEY" help:"32 or more random characters that encrypt stored secrets. Default: secret.key in the data folder, made on first run."`
	SMTPURL        string   `name:"smtp-url" placeholder:"URL" help:"Mail server: smtp://user:password@host:587 or smtps://…. Without one, mail is held in the outbox."`
	MailFrom       string   `placeholder:"ADDRESS" help:"Sender of all mail. Default: muster@ the base URL's host."`
	TrustedProxies []string `placeholder:"CIDR" help:"Addresses or ranges of the proxies whose X-Forwarded-For is believed."`
}

func (c serveCommand) Run(ctx context.Context, out io.Writer) error {
	if err := os.MkdirAll(c.Data, 0o700); err != nil {
		return fmt.Errorf("make the data folder: %w", err)
	}
	config := c.config()
	config.SMTPURL, config.MailFrom, config.TrustedProxies = c.SMTPURL, c.MailFrom, c.TrustedProxies
	var keyErr, providerErr, twilioErr error
	if config.SecretKey = c.SecretKey; c.SecretKey == "" {
		config.SecretKey, keyErr = secret.KeyFromFile(filepath.Join(c.Data, "secret.key"))
	}
	config.Providers, providerErr = c.providers()
	config.Twilio, twilioErr = c.twilio()
	if err := errors.Join(keyErr, providerErr, twilioErr); err != nil {
		return err
	}
	return c.serve(ctx, config, func(site *app.App) error {
		token, err := site.Accounts.NewClaim(ctx)
		if err != nil {
			return err
		}
		fmt.Fprintf(out, "Muster is running at %s\n", site.BaseURL)
		if token != "" {
			fmt.Fprintf(out, "\nClaim the platform admin account with this one-time link:\n  %s/claim/%s\n", site.BaseURL, token)
		}
		if !site.Outbox.Delivers() {
			fmt.Fprintln(out, "\nNo mail server is set (--smtp-url), so mail is held. Read it with: muster outbox")
		}
		return nil
	})
}

// serve opens the site, calls ready, and answers requests until ctx ends.
func (f listenFlags) serve(ctx context.Context, config app.Config, ready func(*app.App) error) (err error) {
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", f.Addr)
	if err != nil {
		return fmt.Errorf("%w; choose another address with --addr", err)
	}
	defer listener.Close()
	config.BaseURL = f.baseURL(listener.Addr().(*net.TCPAddr))
	site, err := app.Open(ctx, config)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, site.Close()) }()
	if err := site.Start(ctx); err != nil {
		return err
	}
	if err := ready(site); err != nil {
		return err
	}
	server := &http.Server{
		Handler: site.Handler, ErrorLog: slog.NewLogLogger(config.Log.Handler(), slog.LevelWarn), MaxHeaderBytes: 64 << 10,
		ReadHeaderTimeout: 10 * time.Second, ReadTimeout: 5 * time.Minute, WriteTimeout: 6 * time.Minute, IdleTimeout: 2 * time.Minute,
	}
	failed := make(chan error, 1)
	go func() { failed <- server.Serve(listener) }()
	select {
	case err := <-failed:
		return err
	case <-ctx.Done():
		grace, cancel := context.WithTimeout(context.WithoutCancel(ctx), 15*time.Second)
		defer cancel()
		return server.Shutdown(grace)
	}
}

func (f listenFlags) baseURL(bound *net.TCPAddr) string {
	if f.BaseURL != "" {
		return f.BaseURL
	}
	host, _, err := net.SplitHostPort(f.Addr)
	if err != nil || bound.IP.IsUnspecified() {
		host = "localhost"
	}
	return "http://" + net.JoinHostPort(host, strconv.Itoa(bound.Port))
}
