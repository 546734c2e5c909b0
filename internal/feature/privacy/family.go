package privacy

import (
	"slices"
	"strings"

	"github.com/google/uuid"

	"muster/internal/core/roster"
	"muster/internal/infra/db"
	"muster/internal/infra/input"
	"muster/internal/infra/msg"
)

// allGuardianships is every guardianship that organization $1 has or had. Ending a membership deletes its
// guardianships, which the log still remembers.
const allGuardianships = `(SELECT child_id, guardian_id FROM guardianships WHERE org_id = $1
	UNION ALL SELECT child_id, guardian_id FROM removed_guardians WHERE org_id = $1
	UNION ALL SELECT child_id, guardian_id FROM consents WHERE org_id = $1
	UNION ALL SELECT e.subject_id, coalesce(f.person_id, m.named_id)
	FROM audit_mentions m JOIN audit_entries e ON e.org_id = m.org_id AND e.id = m.entry_id
	LEFT JOIN former_ids f ON f.org_id = m.org_id AND f.former_id = m.named_id
	WHERE m.org_id = $1 AND e.action IN ('guardian.linked', 'guardian.unlinked')) tie`

// childrenOf lists those whose guardian someone is or was.
func (s *script) childrenOf(org, guardian uuid.UUID) []uuid.UUID {
	return s.ids(`SELECT DISTINCT p.id FROM `+allGuardianships+` JOIN people p ON p.id = tie.child_id
		WHERE p.org_id = $1 AND tie.guardian_id = $2`, org, guardian)
}

// guardiansOf lists those who are or were someone's guardians.
func (s *script) guardiansOf(org, child uuid.UUID) []uuid.UUID {
	return s.ids(`SELECT DISTINCT p.id FROM `+allGuardianships+` JOIN people p ON p.id = tie.guardian_id
		WHERE p.org_id = $1 AND tie.child_id = $2`, org, child)
}

// namesBesides lists the names of some people, but for one.
func (s *script) namesBesides(org, except uuid.UUID, people []uuid.UUID) []string {
	return s.texts(`SELECT trim(first_name || ' ' || last_name) FROM people
		WHERE org_id = $1 AND id <> $2 AND id `+among(3), org, except, db.IDList(people))
}

// forgetOnChildren takes an adult off their own children's records. A name or contact that another guardian also uses
// stays, so that one parent cannot erase the other's number by adopting it.
func (s *script) forgetOnChildren(who identity) {
	for _, child := range who.children {
		guardians := s.guardiansOf(who.org, child)
		others := s.namesBesides(who.org, who.person, guardians)
		for _, guardian := range guardians {
			if guardian != who.person {
				others = append(others, s.contactsOf(who.org, guardian)...)
			}
		}
		theirs := slices.DeleteFunc(slices.Concat(who.names, who.contacts), func(text string) bool {
			return slices.Contains(others, text)
		})
		if s.err != nil {
			return
		}
		s.keepError(roster.ForgetGuardian(s.ctx, s.tx, who.org, child, who.knownAs, theirs))
		s.dropImportChanges(who.org, child, theirs)
	}
}

// dropImportChanges deletes what imports remember of a relative's row, if it holds any of some texts.
func (s *script) dropImportChanges(org, relative uuid.UUID, texts []string) {
	changes := s.values(`SELECT import_id, content || ' ' || problems FROM import_changes
		WHERE org_id = $1 AND person_id = $2`, org, relative)
	for _, change := range changes {
		if withoutNames(change.text, texts, nil) != change.text {
			s.exec(`DELETE FROM public.import_changes WHERE org_id = $1 AND person_id = $2 AND import_id = $3`,
				org, relative, change.id)
		}
	}
}

// joinRequest is the part of a request to join in which a child can be named.
type joinRequest struct {
	id                        uuid.UUID
	children, message, reason string
}

// forgetInRequests takes a child's name out of the requests of their own guardians.
func (s *script) forgetInRequests(who identity) {
	for _, guardian := range who.guardians {
		siblings := s.namesBesides(who.org, who.person, s.childrenOf(who.org, guardian))
		requests := rowsOf(s, func(r *joinRequest) []any { return []any{&r.id, &r.children, &r.message, &r.reason} },
			`SELECT id, children, message, reason FROM join_requests
			WHERE org_id = $1 AND account_id = (SELECT p.account_id FROM people p WHERE p.org_id = $1 AND p.id = $2)`,
			who.org, guardian)
		for _, r := range requests {
			names := slices.Concat(who.names, spellings(r.children, who.names))
			kept := slices.Concat(siblings, spellings(r.children, siblings))
			s.editRequest(who.org, r, func(text string) string { return withoutNames(text, names, kept) })
		}
		s.dropImportChanges(who.org, guardian, who.names)
	}
}

// spellings finds the lines that are one of some names, however they were typed.
func spellings(lines string, names []string) []string {
	return slices.DeleteFunc(strings.Split(lines, "\n"), func(line string) bool {
		return !slices.ContainsFunc(names, func(name string) bool { return input.Fold(name) == input.Fold(line) })
	})
}

// editRequest changes all that was typed in a request, and wherever that was quoted.
func (s *script) editRequest(org uuid.UUID, r joinRequest, edit func(string) string) {
	s.exec(`UPDATE public.join_requests SET children = $3, message = $4, reason = $5 WHERE org_id = $1 AND id = $2`,
		org, r.id, edit(r.children), edit(r.message), edit(r.reason))
	s.editColumn("request_messages", "body", edit, `org_id = $1 AND request_id = $2`, org, r.id)
	for _, e := range s.logEntries(`org_id = $1 AND subject_id = $2`, org, r.id) {
		e.Detail = edit(e.Detail)
		e.Wording = e.Wording.Map(msg.EditPrivate(r.id, edit))
		s.saveLogEntry(e)
	}
	for _, n := range s.notices(`org_id = $1 AND `+mentions("(path || wording)", 2), org, r.id) {
		edited := n
		edited.quote = edit(n.quote)
		edited.wording = n.wording.Map(msg.EditPrivate(r.id, edit))
		s.saveNotice(n, edited)
	}
}
