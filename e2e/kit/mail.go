package kit

import (
	"io"
	"log"
	"mime"
	"mime/multipart"
	"net"
	"net/mail"
	"path"
	"regexp"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/emersion/go-smtp"

	"muster/internal/app"
	"muster/internal/infra/paging"
)

// Mail is a message that was received, or held in the outbox.
type Mail struct {
	Recipients          []string
	Header              mail.Header
	Subject, Text, HTML string
}

var firstLink = regexp.MustCompile(`https?://[^/\s]+(/\S*)`)

// Path is the path of the message's first link.
func (m Mail) Path() string { return firstLink.FindStringSubmatch(m.Text)[1] }

// Token is the last part of Path.
func (m Mail) Token() string { return path.Base(m.Path()) }

// MailServer is a real SMTP server on loopback. It refuses for good any address
// that starts with "nobody".
type MailServer struct {
	// Down makes it hang up on every new connection, and take nothing on an open one.
	Down atomic.Bool
	// RefusesSender makes it answer each recipient as Postfix does when the sender is not allowed.
	RefusesSender atomic.Bool
	// Connections counts those that were made, even while it was down.
	Connections atomic.Int64

	mu       sync.Mutex
	received []Mail
}

// Received lists every message so far.
func (m *MailServer) Received() []Mail {
	m.mu.Lock()
	defer m.mu.Unlock()
	return slices.Clone(m.received)
}

// WithSMTP gives the site a MailServer.
func WithSMTP(s *Site, config *app.Config) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		s.T.Fatal(err)
	}
	s.SMTP = new(MailServer)
	server := smtp.NewServer(
		smtp.BackendFunc(func(*smtp.Conn) (smtp.Session, error) { return &mailSession{server: s.SMTP}, nil }),
	)
	server.ErrorLog = log.New(io.Discard, "", 0) // it reports each client that is killed
	watched := flakyListener{Listener: listener, down: &s.SMTP.Down, count: &s.SMTP.Connections}
	go func() { _ = server.Serve(watched) }()
	s.T.Cleanup(func() { _ = server.Close() })
	config.SMTPURL = "smtp://" + listener.Addr().String()
	config.MailFrom = "Muster <muster@example.org>"
}

// Mails lists, oldest first, the messages to an address whose subject has some text.
func (s *Site) Mails(to, subject string) []Mail {
	s.T.Helper()
	s.AwaitJobs()
	var all []Mail
	if s.SMTP != nil {
		all = s.SMTP.Received()
	} else {
		held, err := s.Outbox.List(s.T.Context(), paging.Query{Limit: paging.MaxLimit, Q: to})
		if err != nil {
			s.T.Fatal(err)
		}
		for _, m := range slices.Backward(held.Items) {
			all = append(all, Mail{Recipients: []string{m.To}, Subject: m.Subject, Text: m.Text})
		}
	}
	return slices.DeleteFunc(all, func(m Mail) bool {
		return !slices.Contains(m.Recipients, to) || !strings.Contains(m.Subject, subject)
	})
}

// LastMail returns the newest message that Mails finds, and fails the test if there is none.
func (s *Site) LastMail(to, subject string) Mail {
	s.T.Helper()
	mails := s.Mails(to, subject)
	if len(mails) == 0 {
		s.T.Fatalf("no mail to %s about %q", to, subject)
	}
	return mails[len(mails)-1]
}

// WantMails checks how many messages Mails returns.
func (s *Site) WantMails(want int, to, subject string) {
	s.T.Helper()
	if got := len(s.Mails(to, subject)); got != want {
		s.T.Fatalf("%d messages to %s about %q, want %d", got, to, subject, want)
	}
}

type flakyListener struct {
	net.Listener
	down *atomic.Bool
	// count, if set, counts the connections.
	count *atomic.Int64
}

func (l flakyListener) Accept() (net.Conn, error) {
	for {
		conn, err := l.Listener.Accept()
		if err != nil {
			return nil, err
		}
		if l.count != nil {
			l.count.Add(1)
		}
		if !l.down.Load() {
			return conn, nil
		}
		_ = conn.Close()
	}
}

type mailSession struct {
	server     *MailServer
	recipients []string
}

func (s *mailSession) Reset()      { s.recipients = nil }
func (*mailSession) Logout() error { return nil }

func (s *mailSession) Mail(string, *smtp.MailOptions) error {
	if s.server.Down.Load() {
		return &smtp.SMTPError{Code: 421, EnhancedCode: smtp.EnhancedCode{4, 3, 2}, Message: "shutting down"}
	}
	return nil
}

func (s *mailSession) Rcpt(to string, _ *smtp.RcptOptions) error {
	if s.server.RefusesSender.Load() {
		return &smtp.SMTPError{Code: 550, EnhancedCode: smtp.EnhancedCode{5, 1, 0}, Message: "Sender address rejected"}
	}
	if strings.HasPrefix(to, "nobody") {
		return &smtp.SMTPError{Code: 550, EnhancedCode: smtp.EnhancedCode{5, 1, 1}, Message: "no such mailbox"}
	}
	s.recipients = append(s.recipients, to)
	return nil
}

func (s *mailSession) Data(r io.Reader) error {
	message, err := mail.ReadMessage(r)
	if err != nil {
		return err
	}
	m := Mail{Recipients: s.recipients, Header: message.Header}
	m.Subject, err = new(mime.WordDecoder).DecodeHeader(message.Header.Get("Subject"))
	if err != nil {
		return err
	}
	_, params, err := mime.ParseMediaType(message.Header.Get("Content-Type"))
	if err != nil {
		return err
	}
	parts := multipart.NewReader(message.Body, params["boundary"])
	for _, into := range []*string{&m.Text, &m.HTML} {
		part, err := parts.NextPart()
		if err != nil {
			return err
		}
		content, err := io.ReadAll(part)
		if err != nil {
			return err
		}
		*into = string(content)
	}
	s.server.mu.Lock()
	defer s.server.mu.Unlock()
	s.server.received = append(s.server.received, m)
	return nil
}

// RestoreMail ends the mail server's outage once no message is in hand, so that an erased one cannot get through.
func (s *Site) RestoreMail() {
	s.T.Helper()
	s.Eventually("no message is being sent", func() bool {
		return s.Count(`SELECT count(*) FROM river_job WHERE kind = 'mail.deliver' AND state = 'running'`) == 0
	})
	s.SMTP.Down.Store(false)
}
