// Package mail writes messages to an outbox table, from which a job sends them
// if an SMTP server is configured.
package mail

import (
	"cmp"
	_ "embed" // the HTML layout
	"html/template"
	netmail "net/mail"
	"strings"

	"github.com/google/uuid"

	"muster/internal/infra/msg"
)

// Message is an email in parts, from which both its text and HTML are made.
// Every part is plain text. It is worded when it is stored, as that copy is what was sent.
type Message struct {
	// Account and Org own the stored copy; the transaction's scope must reach it.
	Account, Org uuid.UUID
	// Mentions are the people, accounts and records that it names. The stored copy is erased with any of them.
	Mentions []uuid.UUID

	To, ToName string
	// Language is the reader's language.
	Language msg.Language
	Subject  msg.Message
	Body     msg.Message
	// Quote is what another person wrote.
	Quote string
	// Action labels the link to Path, which is relative to the base URL.
	Action   msg.Message
	Path     string
	Footnote msg.Message

	// Urgent mail goes ahead of all that is waiting, as someone needs it now.
	Urgent bool

	// ReplyTo is a person's address, which never goes in From.
	ReplyTo netmail.Address
	// Unsubscribe is a path. A POST to it unsubscribes the reader, and needs no cookies.
	Unsubscribe string
	Brand       Brand
}

// Brand is whose mail this looks like. The zero value is Muster's.
type Brand struct {
	Name string
	// Accent is a #rrggbb that white text can be read on.
	Accent string
	// Logo is a path.
	Logo string
}

//go:embed message.html
var layoutSource string

var layout = template.Must(template.New("message").Parse(layoutSource))

// worded is a message in words, as the layout reads it.
type worded struct {
	Subject, Greeting, Body, Quote string
	Action, Path, Footnote         string
	UnsubscribeLabel, Unsubscribe  string
	Base                           string
	Brand                          Brand
}

func (m Message) word(l msg.Language, baseURL string) worded {
	greeting := msg.New("Hello,")
	if m.ToName != "" {
		greeting = msg.New("Hello {name},", msg.Text("name", m.ToName))
	}
	m.Brand.Accent = cmp.Or(m.Brand.Accent, "#1d6252")
	return worded{
		Subject:          m.Subject.In(l),
		Greeting:         greeting.In(l),
		Body:             m.Body.In(l),
		Quote:            m.Quote,
		Action:           m.Action.In(l),
		Path:             m.Path,
		Footnote:         m.Footnote.In(l),
		UnsubscribeLabel: msg.New("Unsubscribe").In(l),
		Unsubscribe:      m.Unsubscribe,
		Base:             baseURL,
		Brand:            m.Brand,
	}
}

func (w worded) render() (text, html string, err error) {
	parts := []string{w.Greeting, w.Body}
	if w.Quote != "" {
		parts = append(parts, "> "+strings.ReplaceAll(w.Quote, "\n", "\n> "))
	}
	if w.Path != "" {
		parts = append(parts, w.Action+":\n"+w.Base+w.Path)
	}
	if w.Footnote != "" {
		parts = append(parts, w.Footnote)
	}
	if w.Unsubscribe != "" {
		parts = append(parts, w.UnsubscribeLabel+":\n"+w.Base+w.Unsubscribe)
	}
	var page strings.Builder
	err = layout.Execute(&page, w)
	return strings.Join(parts, "\n\n") + "\n", page.String(), err
}
