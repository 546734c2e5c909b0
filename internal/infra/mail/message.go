// Package mail writes messages to an outbox table, from which a job sends them
// if an SMTP server is configured.
package mail

import (
	_ "embed" // the HTML layout
	"html/template"
	"strings"

	"github.com/google/uuid"
)

// Message is an email in parts, from which both its text and HTML are made.
// Every part is plain text.
type Message struct {
	// Account and Org own the stored copy; the transaction's scope must reach it.
	Account, Org uuid.UUID

	To, ToName string
	Subject    string
	Body       string
	// Quote is what another person wrote.
	Quote string
	// Action labels the link to Path, which is relative to the base URL.
	Action, Path string
	Footnote     string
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
	var page strings.Builder
	err = layout.Execute(&page, struct {
		Message
		Greeting, Link string
	}{m, greeting, baseURL + m.Path})
	return strings.Join(parts, "\n\n") + "\n", page.String(), err
}
