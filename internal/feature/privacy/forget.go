package privacy

import (
	"slices"

	"github.com/google/uuid"

	"muster/internal/infra/db"
)

// forget takes people and records of one organization out of every stored message. That includes those of other
// organizations, such as the other side of a transfer, and notices that belong to none.
func (s *script) forget(org uuid.UUID, ids []uuid.UUID) {
	if len(ids) == 0 {
		return
	}
	list := db.IDList(ids)
	others := s.ids(`SELECT org_id FROM audit_entries WHERE subject_id `+among(1)+`
		UNION SELECT org_id FROM audit_mentions WHERE named_id `+among(1), list)
	s.forgetIn(org, ids)
	for _, other := range slices.DeleteFunc(others, func(id uuid.UUID) bool { return id == org }) {
		// In an organization that someone transferred to, their old ID stands for their new record, and is erased only
		// with it.
		adopted := s.ids(`SELECT former_id FROM former_ids WHERE org_id = $1 AND former_id `+among(2), other, list)
		s.forgetIn(other, slices.DeleteFunc(slices.Clone(ids), func(id uuid.UUID) bool {
			return slices.Contains(adopted, id)
		}))
	}
	s.forgetInNotices(ids, `org_id IS NULL`)
	for _, id := range ids {
		s.exec(`DELETE FROM public.outbox WHERE `+mentions("mentions", 1), id)
	}
}

// forgetIn takes ids out of the stored messages of one organization only.
func (s *script) forgetIn(org uuid.UUID, ids []uuid.UUID) {
	if len(ids) == 0 {
		return
	}
	s.forgetInLog(org, ids)
	s.forgetInLooks(org, ids)
	s.forgetInNotices(ids, `org_id = $2`, org)
	for _, id := range ids {
		s.exec(`DELETE FROM public.outbox WHERE org_id = $1 AND `+mentions("mentions", 2), org, id)
	}
}

// forgetIdentity takes someone out of an organization's stored messages, and off what they wrote there.
func (s *script) forgetIdentity(who identity) {
	s.forgetInOldText(who)
	if who.account != uuid.Nil {
		s.forgetAuthor(who.org, who.account)
		s.forgetInOwnNotes(who)
	}
	s.forget(who.org, who.own)
	s.forgetIn(who.org, who.local)
}
