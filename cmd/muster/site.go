package main

import (
	"errors"
	"time"

	"muster/internal/app"
	"muster/internal/infra/backup"
	"muster/internal/infra/blob"
)

// siteFlags are all the flags that describe a site. The serve and doctor commands share them.
type siteFlags struct {
	listenFlags
	httpsFlags
	storageFlags
	providerFlags
	twilioFlags
	SMTPURL         string        `name:"smtp-url" placeholder:"URL" help:"Mail server: smtp://user:password@host:587 or smtps://…. Without one, mail is held in the outbox."`
	MailFrom        string        `placeholder:"ADDRESS" help:"Sender of all mail. Default: muster@ the base URL's host."`
	TrustedProxies  []string      `placeholder:"CIDR" help:"Addresses or ranges of the proxies whose X-Forwarded-For is believed."`
	Clamd           string        `placeholder:"ADDRESS" help:"Scan uploads with the ClamAV daemon at HOST:PORT, or at a socket's path."`
	AcceptSecretKey bool          `help:"Serve with a secret key other than the site's own, once that is lost."`
	BackupEvery     time.Duration `group:"Backups" placeholder:"24h" help:"Make a backup this often while serving. Default: never."`

	MetricsAddr   string        `group:"Watching" placeholder:"HOST:PORT" help:"Serve Prometheus metrics at /metrics on this private address. Default: off."`
	LogRequests   bool          `group:"Watching" help:"Log each request's ID, route, status and duration."`
	LogJSON       bool          `group:"Watching" name:"log-json" help:"Log in JSON."`
	ShutdownDelay time.Duration `group:"Watching" placeholder:"10s" help:"On a signal to stop, fail /readyz for this long before refusing requests. Default: 0s."`
}

// config builds the site's configuration. The secret key is empty if the site has none yet, and
// the base URL is empty unless a flag gives it.
func (f siteFlags) config() (app.Config, backup.Site, error) {
	stored, storageErr := f.site()
	config := app.Config{
		Database: stored.Database, Files: stored.Files, SecretKey: stored.SecretKey, Log: newLog(f.LogJSON),
		SMTPURL: f.SMTPURL, MailFrom: f.MailFrom, TrustedProxies: f.TrustedProxies,
	}
	var providerErr, twilioErr, domainErr, backupErr error
	config.Providers, providerErr = f.providers()
	config.Twilio, twilioErr = f.twilio()
	config.BaseURL, domainErr = f.publicURL(f.BaseURL)
	if f.Clamd != "" {
		config.Files = blob.Clamd(f.Clamd).Guard(config.Files)
	}
	if f.BackupEvery != 0 && f.BackupEvery < time.Second {
		backupErr = errors.New("--backup-every must be a second or more, such as 24h")
	}
	return config, stored, errors.Join(storageErr, providerErr, twilioErr, domainErr, backupErr)
}
