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
)

// Message is an email in parts, from which both its text and HTML are made.
// Every part is plain text.
type Message struct {
	// Account and Org own the stored copy; the transaction's scope must reach it.
	Account, Org uuid.UUID
	// Mentions are the people, accounts and records that it names. The stored copy is erased with any of them.
	Mentions []uuid.UUID

	To, ToName string
	Subject    string
	Body       string
	// Quote is what another person wrote.
	Quote string
	// Action labels the link to Path, which is relative to the base URL.
	Action, Path string
	Footnote     string

	// ReplyTo is a person's address, which never goes in From.
	ReplyTo netmail.Address
	// Unsubscribe is a path that a POST with no cookies unsubscribes at.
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

func (m Message) render(baseURL string) (text, html string, err error) {
	greeting := "Hello,"
	if m.ToName != "" {
		greeting = "Hello " + m.ToName + ","
	}
	parts := []string{greeting, m.Body}
	if m.Quote != "" {
		parts = append(parts, "> "+strings.ReplaceAll(m.Quote, "\n", "\n> "))
	}
	if m.Path != "" {
		parts = append(parts, m.Action+":\n"+baseURL+m.Path)
	}
	if m.Footnote != "" {
		parts = append(parts, m.Footnote)
	}
	if m.Unsubscribe != "" {
		parts = append(parts, "Unsubscribe:\n"+baseURL+m.Unsubscribe)
	}
	m.Brand.Accent = cmp.Or(m.Brand.Accent, "#1d6252")
	var page strings.Builder
	err = layout.Execute(&page, struct {
		Message
		Greeting, Base string
	}{m, greeting, baseURL})
	return strings.Join(parts, "\n\n") + "\n", page.String(), err
}
