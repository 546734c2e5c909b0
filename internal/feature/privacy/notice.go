package privacy

import (
	"slices"
	"strings"
	"time"

	"github.com/google/uuid"

	"muster/internal/core/notify"
	"muster/internal/infra/input"
	"muster/internal/infra/msg"
	"muster/internal/infra/sms"
)

// storedNotice is a row of someone's inbox.
type storedNotice struct {
	id, account, org uuid.UUID
	at               time.Time
	wording          notify.Wording
	quote, path      string
	// title and body are the English of a notice that has no wording.
	title, body string
}

// notices reads the notices that meet a condition.
func (s *script) notices(where string, args ...any) []storedNotice {
	fields := func(n *storedNotice) []any {
		return []any{&n.id, &n.account, &n.org, &n.at, msg.Into(&n.wording), &n.quote, &n.path, &n.title, &n.body}
	}
	return rowsOf(s, fields, `SELECT id, account_id, org_id, created_at, wording, quote, path, title, body
		FROM notifications WHERE `+where, args...)
}

// saveNotice stores a change, if there is one. The mail and the text that were made of the old words are deleted.
func (s *script) saveNotice(was, now storedNotice) {
	wording := msg.Encode(now.wording)
	if wording == msg.Encode(was.wording) && now.title == was.title && now.body == was.body && now.quote == was.quote {
		return
	}
	search := now.wording.SearchText()
	if now.wording.IsZero() {
		search = input.Fold(now.title + " " + now.body)
	}
	s.dropCopies(was)
	s.exec(`UPDATE public.notifications SET wording = $2, title = $3, body = $4, quote = $5, search_text = $6
		WHERE id = $1`, now.id, wording, now.title, now.body, now.quote, search)
}

// dropNotices deletes the notices that meet a condition.
func (s *script) dropNotices(where string, args ...any) {
	for _, n := range s.notices(where, args...) {
		s.dropNotice(n)
	}
}

func (s *script) dropNotice(n storedNotice) {
	s.dropCopies(n)
	s.exec(`DELETE FROM public.notifications WHERE id = $1`, n.id)
}

// dropCopies deletes the mail and the text that were made of a notice.
func (s *script) dropCopies(n storedNotice) {
	s.exec(`DELETE FROM public.outbox WHERE account_id = $1 AND `+mentions("mentions", 2), n.account, n.id)
	s.exec(`DELETE FROM public.texts WHERE account_id = $1 AND `+mentions("mentions", 2), n.account, n.id)
	if !n.wording.IsZero() {
		return
	}
	// Copies that have no mentions are found by their reader, their title and, until they are sent, their link.
	const later = `account_id = $1 AND mentions = '' AND id > $2 AND `
	s.exec(`DELETE FROM public.outbox WHERE `+later+`subject = $3 AND (text_body = '' OR `+holds("text_body", 4)+`)`,
		n.account, n.id, n.title, n.path)
	s.exec(`DELETE FROM public.texts WHERE `+later+holds("body", 3), n.account, n.id, sms.Compose(n.title, ""))
}

// forgetInNotices deletes the notices that lead to a page about any of ids, and rewords those that name one.
// The condition picks the notices to look through, and numbers its parameters from 2.
func (s *script) forgetInNotices(ids []uuid.UUID, where string, args ...any) {
	for _, id := range ids {
		for _, n := range s.notices(where+` AND `+mentions("(path || wording)", 1), append([]any{id}, args...)...) {
			if strings.Contains(n.path, id.String()) {
				s.dropNotice(n)
				continue
			}
			s.saveNotice(n, n.without(ids))
		}
	}
}

func (n storedNotice) without(ids []uuid.UUID) storedNotice {
	n.wording = n.wording.Map(msg.Forget(ids))
	if slices.Contains(ids, n.wording.QuoteOf) {
		n.quote = ""
		n.wording.QuoteOf = uuid.Nil
	}
	return n
}
