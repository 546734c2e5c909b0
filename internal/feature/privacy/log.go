package privacy

import (
	"slices"
	"time"

	"github.com/google/uuid"

	"muster/internal/core/audit"
	"muster/internal/infra/db"
	"muster/internal/infra/msg"
)

// logEntry is a row of the audit log.
type logEntry struct {
	audit.Stored
	org, id uuid.UUID
	action  string
	at      time.Time
}

// logEntries reads the audit entries that meet a condition.
func (s *script) logEntries(where string, args ...any) []logEntry {
	fields := func(e *logEntry) []any {
		return []any{
			&e.org, &e.id, &e.action, &e.at, &e.Actor.ID, &e.Actor.Name, &e.Subject.ID, &e.Subject.Name,
			&e.Phrase, &e.Detail, msg.Into(&e.Wording),
		}
	}
	return rowsOf(s, fields, `SELECT org_id, id, action, created_at, actor_id, actor_name, subject_id, subject_name,
		phrase, detail, wording FROM audit_entries WHERE `+where, args...)
}

func (s *script) saveLogEntry(e logEntry) {
	s.exec(`UPDATE public.audit_entries SET actor_id = $3, actor_name = $4, subject_name = $5, detail = $6,
		wording = $7, search_text = $8 WHERE org_id = $1 AND id = $2`,
		e.org, e.id, db.Nullable(e.Actor.ID), e.Actor.Name, e.Subject.Name, e.Detail,
		msg.Encode(e.Wording), e.SearchText())
}

// forgetInLog rewords every entry of one organization that names any of ids.
func (s *script) forgetInLog(org uuid.UUID, ids []uuid.UUID) {
	list := db.IDList(ids)
	naming := `org_id = $1 AND (actor_id ` + among(2) + ` OR subject_id ` + among(2) + `
		OR id IN (SELECT m.entry_id FROM audit_mentions m WHERE m.org_id = $1 AND m.named_id ` + among(2) + `))`
	for _, e := range s.logEntries(naming, org, list) {
		s.saveLogEntry(e.without(ids))
	}
	s.exec(`DELETE FROM public.audit_mentions WHERE org_id = $1 AND named_id `+among(2), org, list)
}

func (e logEntry) without(ids []uuid.UUID) logEntry {
	e.Wording = e.Wording.Map(msg.Forget(ids))
	if slices.Contains(ids, e.Actor.ID) {
		e.Actor = audit.Party{Name: gone}
	}
	if slices.Contains(ids, e.Subject.ID) {
		e.Subject.Name = gone
		e.Detail = ""
		e.Wording.Detail = msg.Message{}
	}
	return e
}

// forgetInLooks rewords the looks in one organization that are by, or name, any of ids.
func (s *script) forgetInLooks(org uuid.UUID, ids []uuid.UUID) {
	s.exec(`UPDATE public.looks SET viewer_id = $3, viewer_name = $4 WHERE org_id = $1 AND viewer_id `+among(2),
		org, db.IDList(ids), uuid.Nil, gone)
	// Looks share a few wordings, of which only those with an ID can name anyone.
	for _, stored := range s.texts(`SELECT DISTINCT wording FROM looks
		WHERE org_id = $1 AND wording LIKE '%"id":%'`, org) {
		what, err := msg.Decode[msg.Message](stored)
		s.keepError(err)
		s.exec(`UPDATE public.looks SET wording = $3 WHERE org_id = $1 AND wording = $2 AND wording <> $3`,
			org, stored, msg.Encode(what.Map(msg.Forget(ids))))
	}
}
