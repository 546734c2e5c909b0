package privacy

import (
	"slices"
	"strings"
	"time"

	"github.com/google/uuid"

	"muster/internal/infra/db"
	"muster/internal/infra/msg"
)

// Notices and audit entries from before schema 18 hold English text, with no IDs in it. They are the only place
// where a name is searched for, and only for the names that were frozen at that migration.

// oldName is one frozen name of someone who is being erased, with what decides where it means them.
type oldName struct {
	text string
	org  uuid.UUID
	// shared is set if someone else there went by it too.
	shared bool
	// kept are longer names, of things or of other people, that contain this one and must stay.
	kept []string
	// used and disputed are the transactions, by their time, that logged the name as theirs and as another's.
	used, disputed map[int64]bool
}

// forgetInOldText must run while the log still names the person.
func (s *script) forgetInOldText(who identity) {
	frozen := s.texts(`DELETE FROM public.frozen_names WHERE org_id = $1 AND owner_id `+among(2)+` RETURNING name`,
		who.org, who.idList())
	// The longest goes first, so that none is left half replaced by a part of itself.
	slices.Sort(frozen)
	slices.SortStableFunc(frozen, func(a, b string) int { return len(b) - len(a) })
	for _, text := range slices.Compact(frozen) {
		s.forgetOldName(who, text)
	}
	// The notice of an answer repeats the question, and has no link to find it by, so it is found by its time.
	s.dropNotices(`org_id = $1 AND wording = '' AND topic = 'messages' AND created_at IN (
		SELECT e.created_at FROM audit_entries e
		WHERE e.org_id = $1 AND e.action = 'question.answered' AND e.subject_id `+among(2)+`)`, who.org, who.idList())
}

func (s *script) forgetOldName(who identity, text string) {
	transfers := db.IDList(who.transfers)
	const logged = "(actor_name || ' ' || subject_name || ' ' || detail)"
	entries := slices.Concat(
		s.logEntries(`org_id = $1 AND wording = '' AND `+holds(logged, 2), who.org, text),
		s.logEntries(`org_id <> $1 AND wording = '' AND subject_id `+among(2), who.org, transfers),
	)
	name := s.findNameUses(who, text, entries)
	for _, e := range entries {
		e.Detail = name.cut(e.Detail, e.org, e.at)
		// Any other subject is a thing, or is erased by its ID.
		if slices.Contains(who.transfers, e.Subject.ID) || namesByText(e.action) {
			e.Subject.Name = name.cut(e.Subject.Name, e.org, e.at)
		}
		s.saveLogEntry(e)
	}
	holding := ` AND wording = '' AND ` + holds("(title || ' ' || body || ' ' || quote)", 1)
	notices := slices.Concat(
		s.notices(`org_id = $2`+holding, text, who.org),
		s.notices(`org_id IS NULL`+holding, text),
		s.notices(`org_id IN (SELECT t.to_org_id FROM transfers t WHERE t.id `+among(2)+`)`+holding, text, transfers),
	)
	for _, n := range notices {
		edited := n
		edited.title = name.cut(n.title, n.org, n.at)
		edited.body = name.cut(n.body, n.org, n.at)
		edited.quote = name.cut(n.quote, n.org, n.at)
		s.saveNotice(n, edited)
	}
	s.dropOldMail(name)
}

// namesByText reports whether an action's subject is a record that goes by people's names, and may be gone.
func namesByText(action string) bool {
	return strings.HasPrefix(action, "transfer.") || strings.HasPrefix(action, "question.")
}

// findNameUses finds out, from the entries that hold a name, where it meant this person.
func (s *script) findNameUses(who identity, text string, entries []logEntry) oldName {
	name := oldName{text: text, org: who.org, used: map[int64]bool{}, disputed: map[int64]bool{}}
	for _, e := range entries {
		at := e.at.UnixMicro()
		if slices.Contains(who.transfers, e.Subject.ID) {
			name.used[at] = true
			continue
		}
		for _, party := range []msg.Party{e.Actor, e.Subject} {
			switch {
			case party.Name != text:
			case who.is(party.ID):
				name.used[at] = true
			default:
				name.disputed[at] = true
			}
		}
	}
	others := s.texts(`SELECT name FROM frozen_names WHERE org_id = $1 AND `+holds("name", 2)+`
		UNION SELECT name FROM inquiries WHERE org_id = $1 AND person_id IS NULL AND `+holds("name", 2), who.org, text)
	name.shared = slices.Contains(others, text)
	longer := slices.DeleteFunc(others, func(other string) bool { return other == text })
	name.kept = append(longer, s.thingsCalled(who, text)...)
	return name
}

// thingsCalled lists the names of an organization's things that hold some text. The log has those that were
// renamed or deleted.
func (s *script) thingsCalled(who identity, text string) []string {
	things := s.texts(`SELECT name FROM (
		SELECT description AS name FROM ledger_entries WHERE org_id = $1 AND kind = 'charge' AND person_id <> $3
		UNION SELECT name FROM trips WHERE org_id = $1
		UNION SELECT name FROM requirements WHERE org_id = $1
		UNION SELECT name FROM groups WHERE org_id = $1
		UNION SELECT name FROM roles WHERE org_id = $1
		UNION SELECT o.name FROM organizations o JOIN org_tree t ON t.ancestor_id = o.id WHERE t.org_id = $1
		UNION SELECT o.name FROM organizations o JOIN transfers t ON t.to_org_id = o.id WHERE t.org_id = $1
		UNION SELECT o.name FROM organizations o JOIN transfers t ON t.org_id = o.id WHERE t.to_org_id = $1
		UNION SELECT actor_name FROM audit_entries WHERE org_id = $1 AND actor_id IS NULL
		UNION SELECT e.subject_name FROM audit_entries e WHERE e.org_id = $1 AND e.wording = ''
			AND e.action NOT LIKE 'transfer.%' AND e.action NOT LIKE 'question.%' AND e.action NOT LIKE 'join_request.%'
			AND e.action NOT LIKE 'clearance.re%'
			AND NOT EXISTS (SELECT 1 FROM people p WHERE p.org_id = $1 AND p.id = e.subject_id)
	) thing WHERE `+holds("name", 2), who.org, text, who.person)
	// A sample event was never saved by anyone, so it is not in the log.
	for _, content := range s.texts(`SELECT content FROM events WHERE org_id = $1 AND sample`, who.org) {
		event, err := db.FromJSON[struct{ Title string }](content)
		s.keepError(err)
		things = append(things, event.Title)
	}
	return things
}

// cut takes the name out of text that was written in an organization at some time, if it meant this person there.
func (n oldName) cut(text string, org uuid.UUID, at time.Time) string {
	tied := n.used[at.UnixMicro()] && !n.disputed[at.UnixMicro()]
	// One word, such as May or Will, could be any word in a sentence.
	unmistakable := org == n.org && !n.shared && (strings.Contains(n.text, " ") || text == n.text)
	if !tied && !unmistakable {
		return text
	}
	return withoutNames(text, []string{n.text}, n.kept)
}

// dropOldMail deletes the stored copies of an organization's own mail that hold the name. Queued mail stays, as it is
// for someone else and loses its body once it is sent.
func (s *script) dropOldMail(name oldName) {
	type copied struct {
		id   uuid.UUID
		at   time.Time
		text string
	}
	const whole = `(to_name || ' | ' || reply_to || ' | ' || subject || ' | ' || text_body)`
	found := rowsOf(s, func(c *copied) []any { return []any{&c.id, &c.at, &c.text} },
		`SELECT id, created_at, `+whole+` FROM outbox
		WHERE org_id = $1 AND mentions = '' AND status <> 'queued' AND `+holds(whole, 2), name.org, name.text)
	for _, c := range found {
		if name.cut(c.text, name.org, c.at) != c.text {
			s.exec(`DELETE FROM public.outbox WHERE id = $1`, c.id)
		}
	}
}
