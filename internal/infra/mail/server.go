package mail

import (
	"context"
	"errors"
	"fmt"
	netmail "net/mail"
	"net/netip"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"

	gomail "github.com/wneessen/go-mail"
	"golang.org/x/oauth2"
	"golang.org/x/oauth2/clientcredentials"
)

const (
	replyTimeout = 20 * time.Second
	// sendTimeout is longer, since a message that is given up on may still arrive, and then arrives twice.
	sendTimeout = 2 * time.Minute
)

// server says how to reach a mail server and sign in to it.
type server struct {
	host    string
	options []gomail.Option
	// oauth is set if the password is a token that must be fetched.
	oauth *clientcredentials.Config
}

// ParseSMTP reads smtp://user:password@host:port (STARTTLS) or smtps://… (TLS).
// Encryption is required, except on loopback or with ?tls=none.
func ParseSMTP(rawURL, from string) (*SMTP, error) {
	u, err := url.Parse(rawURL)
	if err != nil || u.Hostname() == "" || (u.Scheme != "smtp" && u.Scheme != "smtps") {
		return nil, errors.New("the SMTP URL is not valid: write it like " +
			"smtp://user:password@mail.example.org:587, with special characters percent-encoded")
	}
	sender, err := netmail.ParseAddress(from)
	if err != nil {
		return nil, fmt.Errorf("the sender %q is not valid: write it like \"Muster <muster@example.org>\"", from)
	}
	to, err := readServer(u)
	if err != nil {
		return nil, fmt.Errorf("the SMTP URL is not valid: %w", err)
	}
	client, err := gomail.NewClient(to.host, append(slices.Clone(to.options), gomail.WithTimeout(sendTimeout))...)
	if err != nil {
		return nil, fmt.Errorf("the SMTP URL is not valid: %w", err)
	}
	gap, err := readPace(u.Query().Get("per_minute"))
	if err != nil {
		return nil, err
	}
	return &SMTP{from: sender, gap: gap, pool: newPool(to, client)}, nil
}

// readPace gives the time between two messages, which is zero if there is no limit.
func readPace(perMinute string) (time.Duration, error) {
	if perMinute == "" {
		return 0, nil
	}
	count, err := strconv.Atoi(perMinute)
	if err != nil || count < 1 || count > 6000 {
		return 0, errors.New("per_minute in the SMTP URL must be a whole number from 1 to 6000")
	}
	return time.Minute / time.Duration(count), nil
}

func readServer(u *url.URL) (server, error) {
	s := server{host: u.Hostname(), options: []gomail.Option{gomail.WithTimeout(replyTimeout)}}
	port := 587
	isEncrypted := true
	switch {
	case u.Scheme == "smtps":
		port = 465
		s.options = append(s.options, gomail.WithSSL())
	case u.Query().Get("tls") == "none", isLoopback(s.host):
		isEncrypted = false
		s.options = append(s.options, gomail.WithTLSPolicy(gomail.NoTLS))
	}
	if u.Port() != "" {
		given, err := strconv.Atoi(u.Port())
		if err != nil {
			return server{}, err
		}
		port = given
	}
	s.options = append(s.options, gomail.WithPort(port))
	if u.User.Username() == "" {
		return s, nil
	}
	return s, s.readLogin(u, isEncrypted)
}

func isLoopback(host string) bool {
	address, _ := netip.ParseAddr(host)
	return host == "localhost" || address.IsLoopback()
}

var loginMethods = map[string]gomail.SMTPAuthType{
	"cram-md5":      gomail.SMTPAuthCramMD5,
	"ntlm":          gomail.SMTPAuthNTLM,
	"scram-sha-1":   gomail.SMTPAuthSCRAMSHA1,
	"scram-sha-256": gomail.SMTPAuthSCRAMSHA256,
	"xoauth2":       gomail.SMTPAuthXOAUTH2,
	// The operator has either required encryption, or chosen to go without it.
	"plain": gomail.SMTPAuthPlainNoEnc,
	"login": gomail.SMTPAuthLoginNoEnc,
}

func (s *server) readLogin(u *url.URL, isEncrypted bool) error {
	password, _ := u.User.Password()
	s.options = append(s.options, gomail.WithUsername(u.User.Username()), gomail.WithPassword(password))
	name := strings.ToLower(u.Query().Get("auth"))
	if name == "" && isEncrypted {
		// Some servers offer the other methods and then refuse them.
		s.options = append(s.options, gomail.WithOpportunisticSMTPAuth(gomail.SMTPAuthPlain, gomail.SMTPAuthLogin))
		return nil
	}
	if name == "" {
		name = "plain"
	}
	method, isKnown := loginMethods[name]
	if !isKnown {
		return errors.New("auth must be plain, login, cram-md5, ntlm, scram-sha-1, scram-sha-256 or xoauth2")
	}
	s.options = append(s.options, gomail.WithSMTPAuth(method))
	if method != gomail.SMTPAuthXOAUTH2 {
		return nil
	}
	query := u.Query()
	if query.Get("token_url") == "" || query.Get("client_id") == "" {
		return errors.New("auth=xoauth2 also needs token_url and client_id")
	}
	tokens, err := url.Parse(query.Get("token_url"))
	if err != nil || (tokens.Scheme != "https" && !isLoopback(tokens.Hostname())) {
		return errors.New("token_url must start with https://")
	}
	s.oauth = &clientcredentials.Config{
		TokenURL:     query.Get("token_url"),
		ClientID:     query.Get("client_id"),
		ClientSecret: password,
		Scopes:       strings.Fields(query.Get("scope")),
		AuthStyle:    oauth2.AuthStyleInParams,
	}
	return nil
}

// dial connects and signs in.
func (s server) dial(ctx context.Context) (*connection, error) {
	client, err := gomail.NewClient(s.host, s.options...)
	if err != nil {
		return nil, err
	}
	if s.oauth != nil {
		limited, cancel := context.WithTimeout(ctx, replyTimeout)
		defer cancel()
		token, err := s.oauth.Token(limited)
		if err != nil {
			return nil, fmt.Errorf("get a token for the mail server: %w", err)
		}
		client.SetPassword(token.AccessToken)
	}
	return client.DialToSMTPClientWithContext(ctx)
}
