package mail

import (
	"context"
	"errors"
	"fmt"
	netmail "net/mail"
	"net/netip"
	"net/url"
	"strconv"
	"strings"
	"time"

	gomail "github.com/wneessen/go-mail"

	"muster/internal/infra/mail/maildb"
)

var errUndeliverable = errors.New("the address was refused")

// SMTP is a configured mail server.
type SMTP struct {
	host    string
	options []gomail.Option
	from    *netmail.Address
}

// ParseSMTP reads smtp://user:password@host:port (STARTTLS) or smtps://… (TLS).
// Encryption is required, except on loopback or with ?tls=none.
func ParseSMTP(rawURL, from string) (*SMTP, error) {
	u, err := url.Parse(rawURL)
	if err != nil || u.Hostname() == "" || (u.Scheme != "smtp" && u.Scheme != "smtps") {
		return nil, errors.New(
			"the SMTP URL is not valid: write it like smtp://user:password@mail.example.org:587, " +
				"with special characters percent-encoded",
		)
	}
	s := &SMTP{host: u.Hostname(), options: []gomail.Option{gomail.WithTimeout(20 * time.Second)}}
	s.from, err = netmail.ParseAddress(from)
	if err != nil {
		return nil, fmt.Errorf("the sender %q is not valid: write it like \"Muster <muster@example.org>\"", from)
	}
	port, auth := 587, gomail.SMTPAuthAutoDiscover
	address, _ := netip.ParseAddr(s.host)
	switch {
	case u.Scheme == "smtps":
		port = 465
		s.options = append(s.options, gomail.WithSSL())
	case u.Query().Get("tls") == "none", s.host == "localhost", address.IsLoopback():
		auth = gomail.SMTPAuthPlainNoEnc
		s.options = append(s.options, gomail.WithTLSPolicy(gomail.NoTLS))
	}
	if u.Port() != "" {
		port, err = strconv.Atoi(u.Port())
		if err != nil {
			return nil, fmt.Errorf("the SMTP port is not valid: %w", err)
		}
	}
	s.options = append(s.options, gomail.WithPort(port))
	if user := u.User.Username(); user != "" {
		password, _ := u.User.Password()
		s.options = append(s.options,
			gomail.WithSMTPAuth(auth), gomail.WithUsername(user), gomail.WithPassword(password))
	}
	if _, err := gomail.NewClient(s.host, s.options...); err != nil {
		return nil, fmt.Errorf("the SMTP URL is not valid: %w", err)
	}
	return s, nil
}

// Check connects and signs in, and sends nothing.
func (s *SMTP) Check(ctx context.Context) error {
	client, err := gomail.NewClient(s.host, s.options...)
	if err != nil {
		return err
	}
	if err := client.DialWithContext(ctx); err != nil {
		return err
	}
	return client.Close()
}

func (s *SMTP) send(ctx context.Context, stored maildb.GetQueuedRow) error {
	m := gomail.NewMsg(gomail.WithNoDefaultUserAgent())
	m.FromMailAddress(s.from)
	m.ToMailAddress(&netmail.Address{Name: stored.ToName, Address: stored.ToEmail})
	m.SetGenHeaderPreformatted(gomail.HeaderSubject, encodeSubject(stored.Subject))
	// The message ID is the same on every attempt, so that a mail client can drop a repeat.
	_, domain, _ := strings.Cut(s.from.Address, "@")
	m.SetMessageIDWithValue(stored.ID.String() + "@" + domain)
	if stored.ReplyTo == "" {
		m.SetGenHeader("Auto-Submitted", "auto-generated")
	} else {
		m.SetGenHeaderPreformatted("Reply-To", stored.ReplyTo)
	}
	if stored.UnsubscribeUrl != "" {
		m.SetGenHeaderPreformatted(gomail.HeaderListUnsubscribe, "<"+stored.UnsubscribeUrl+">")
		m.SetGenHeaderPreformatted(gomail.HeaderListUnsubscribePost, "List-Unsubscribe=One-Click")
	}
	m.SetBodyString(gomail.TypeTextPlain, stored.TextBody)
	m.AddAlternativeString(gomail.TypeTextHTML, stored.HtmlBody)

	client, err := gomail.NewClient(s.host, s.options...)
	if err != nil {
		return err
	}
	err = client.DialAndSendWithContext(ctx, m)
	if m.IsDelivered() {
		return nil // a failure while hanging up must not send it again
	}
	// A 5.7.x reply is about our login or the server's policy, which the operator can fix.
	if e, ok := errors.AsType[*gomail.SendError](err); ok && e.Reason == gomail.ErrSMTPRcptTo &&
		e.ErrorCode() >= 550 && !strings.Contains(e.Error(), " 5.7.") &&
		!strings.HasPrefix(e.EnhancedStatusCode(), "5.7.") {
		return fmt.Errorf("%w: %w", errUndeliverable, err)
	}
	return err
}
