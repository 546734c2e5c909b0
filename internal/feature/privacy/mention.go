package privacy

import (
	"fmt"
	"slices"
	"strings"

	"github.com/google/uuid"

	"muster/internal/core/roster"
	"muster/internal/infra/db"
	"muster/internal/infra/input"
)

// gone stands where an erased person's name was.
const gone = "Former member"

// A shorter name could be part of any word, so it is erased only where it is the whole value.
const leastToSearchFor = 6

// mentions are the columns, outside a person's own rows, where Muster or a leader writes their name or address.
// What a leader wrote for everyone to read, such as an event or an email's text, is left as it is.
var mentions = map[string][]string{
	"audit_entries":    {"actor_name", "subject_name", "detail", "search_text"},
	"clearances":       {"recorded_by"},
	"consents":         {"guardian_name", "recorded_by", "revoked_by"},
	"documents":        {"author_name", "signed_name", "reason"},
	"inquiries":        {"answered_by", "answer"},
	"invitations":      {"invited_by", "note"},
	"join_requests":    {"decided_by", "reason", "children", "message", "search_text"},
	"ledger_entries":   {"author_name", "description"},
	"looks":            {"viewer_name"},
	"mailings":         {"sender_name", "search_text"},
	"money_decisions":  {"author_name", "description"},
	"request_messages": {"leader_name", "body"},
	"transfers":        {"started_by", "email", "reason"},
}

// identity is what one person can be recognised by in one organization.
type identity struct {
	org, person, account uuid.UUID
	names, contacts      []string
}

// own drops what someone else there goes by too, which also stops anyone erasing another's trail by taking their name.
func (who identity) own(s *script) identity {
	const others = `SELECT id FROM people WHERE org_id = $1 AND id <> $2 AND `
	taken := func(query string, args ...any) bool { return len(s.ids(query+" LIMIT 1", args...)) > 0 }
	who.names = slices.DeleteFunc(slices.Compact(slices.Sorted(slices.Values(who.names))), func(name string) bool {
		match, actor := holds("(first_name || ' ' || last_name)", 3), holds("e.actor_name", 3)
		if len(name) < leastToSearchFor {
			match, actor = "trim(first_name || ' ' || last_name) = $3", "e.actor_name = $3"
		}
		return name == "" || name == gone || taken(others+match, who.org, who.person, name) ||
			taken(`SELECT e.id FROM audit_entries e JOIN accounts a ON a.id = e.actor_id WHERE e.org_id = $1 AND a.id <> $2 AND `+actor, who.org, who.account, name)
	})
	who.contacts = slices.DeleteFunc(slices.Compact(slices.Sorted(slices.Values(who.contacts))), func(contact string) bool {
		// A child's record only borrows an address.
		return len(contact) < leastToSearchFor || taken(others+"id NOT IN (SELECT child_id FROM guardianships WHERE org_id = $1) AND NOT child AND birthdate <= $4 AND "+holds("contacts", 3),
			who.org, who.person, " "+contact+" ", roster.AdultsBornBy(s.tx.Now().Format("2006-01-02")))
	})
	// The longest first, so that none is left half replaced by a part of itself.
	slices.SortFunc(who.names, func(x, y string) int { return len(y) - len(x) })
	return who
}

// scrub replaces a person's names and addresses wherever an organization's records mention them.
func (s *script) scrub(who identity) {
	for _, contact := range who.contacts {
		s.forget(who.org, s.ids(`DELETE FROM public.invitations WHERE org_id = $1 AND email = $2 RETURNING id`, who.org, contact))
		s.exec(`DELETE FROM public.outbox WHERE org_id = $1 AND (to_email = $2 OR `+holds("reply_to", 3)+`)`, who.org, contact, "<"+contact+">")
		s.exec(`DELETE FROM public.unsubscribes WHERE org_id = $1 AND email = $2`, who.org, contact)
		for _, field := range []string{"contact_email", "contact_phone"} {
			s.exec(fmt.Sprintf(`UPDATE public.organizations SET %[1]s = '' WHERE id = $1 AND %[1]s = $2`, field), who.org, contact)
		}
	}
	for _, text := range slices.Concat(who.contacts, who.names) {
		s.replace(who.org, text)
		for _, key := range []string{`"by":`, `"Name":`} {
			s.exec(`UPDATE public.imports SET content = replace(content, $2::text, $3::text) WHERE org_id = $1`, who.org, key+db.ToJSON(text), key+db.ToJSON(gone))
		}
		s.exec(`UPDATE public.organizations SET contact_name = '' WHERE id = $1 AND contact_name = $2`, who.org, text)
		if len(text) >= leastToSearchFor {
			s.exec(`DELETE FROM public.import_changes WHERE org_id = $1 AND `+holds("(content || problems)", 2), who.org, text)
			s.dropNotices(`(org_id = $1 OR (org_id IS NULL AND account_id IN (SELECT p.account_id FROM people p WHERE p.org_id = $1))) AND `+holds("(title || body || quote)", 2), who.org, text)
			s.exec(`DELETE FROM public.outbox WHERE org_id = $1 AND status <> 'queued' AND `+holds("(subject || text_body)", 2), who.org, text)
		}
	}
	s.do(roster.ForgetMentions(s.ctx, s.tx, who.org, who.names, who.contacts))
}

func (s *script) replace(org uuid.UUID, text string) {
	for name, columns := range mentions {
		for _, c := range columns {
			old, replacement, test := text, gone, holds(c, 2)
			if c == "search_text" {
				old, replacement = input.Fold(text), ""
			}
			if len(old) < leastToSearchFor {
				test = c + " = $2::text AND " + c + " <> ''"
			}
			s.exec(fmt.Sprintf(`UPDATE public.%[1]s SET %[2]s = replace(%[2]s, $2::text, $3::text) WHERE org_id = $1 AND %[3]s`, name, c, test), org, old, replacement)
		}
	}
}

// dropNotices deletes notifications, with the mail and texts that were made of them.
func (s *script) dropNotices(where string, args ...any) {
	made := func(match string) string {
		return ` AS m WHERE EXISTS (SELECT 1 FROM (SELECT account_id, title FROM notifications WHERE ` + where + `) n WHERE n.account_id = m.account_id AND ` + match + `)`
	}
	s.exec(`DELETE FROM public.outbox`+made("m.subject = n.title"), args...)
	s.exec(`DELETE FROM public.texts`+made("replace(m.body, substr(n.title, 1, 20), '') <> m.body"), args...)
	s.exec(`DELETE FROM public.notifications WHERE `+where, args...)
}

// forget clears the audit log and the inboxes of what they say about records that are gone.
func (s *script) forget(org uuid.UUID, ids []uuid.UUID) {
	if len(ids) == 0 {
		return
	}
	s.exec(`UPDATE public.audit_entries SET subject_name = $3, detail = '', search_text = '' WHERE org_id = $1 AND subject_id `+among(2), org, db.IDList(ids), strings.ToLower(gone))
	for _, id := range ids {
		s.dropNotices(`org_id = $1 AND `+holds("path", 2), org, id.String())
	}
}

// forgetActor takes an account's name off what it did in an organization, where that is known by ID.
func (s *script) forgetActor(org, account uuid.UUID) {
	s.exec(`UPDATE public.audit_entries SET actor_name = $3, actor_id = NULL, search_text = '' WHERE org_id = $1 AND actor_id = $2`, org, account, gone)
	s.exec(`UPDATE public.documents SET author_name = $3 WHERE org_id = $1 AND author_id = $2`, org, account, gone)
	s.exec(`UPDATE public.looks SET viewer_name = $3 WHERE org_id = $1 AND viewer_id = $2`, org, account, gone)
	s.exec(`UPDATE public.mailings SET sender_name = $3, search_text = '' WHERE org_id = $1 AND sender_id = $2`, org, account, gone)
}
