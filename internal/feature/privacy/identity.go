package privacy

import (
	"cmp"
	"slices"
	"strings"

	"github.com/google/uuid"

	"muster/internal/infra/db"
	"muster/internal/infra/msg"
)

// gone stands where an erased person's name was.
const gone = msg.ErasedName

// identity is all that one organization knows someone by. Either of person and account may be zero.
type identity struct {
	org, person, account uuid.UUID
	// own are the IDs that mean this person wherever they are found: their record's, those of the records that were
	// merged into it, and those of their requests, questions, memories and invitations.
	own []uuid.UUID
	// local are the IDs that live on elsewhere, and so are erased only here: their account's, and that of the record
	// that they transferred from.
	local []uuid.UUID
	// transfers are those that they were to move in.
	transfers []uuid.UUID
	// children and guardians are their family here, present and past.
	children, guardians []uuid.UUID
	// names and contacts were chosen by this person and could be anyone's, so they are searched for only in their own
	// family's records.
	names, contacts []string
	// knownAs is the earliest name that the log has for them, or else the name on their record.
	knownAs string
}

// identify gathers an identity. It must come before the erasure, which cuts the links that it follows.
func identify(s *script, org, person, account uuid.UUID) identity {
	who := identity{org: org, person: person, account: account}
	who.own = s.ids(`SELECT id FROM people WHERE org_id = $1 AND id = $2
		UNION SELECT f.former_id FROM former_ids f WHERE f.org_id = $1 AND f.person_id = $2 AND NOT `+livesElsewhere+`
		UNION SELECT id FROM inquiries WHERE org_id = $1 AND person_id = $2
		UNION SELECT id FROM memories WHERE org_id = $1 AND person_id = $2
		UNION SELECT id FROM invitations WHERE org_id = $1 AND person_id = $2
		UNION SELECT id FROM join_requests WHERE org_id = $1 AND account_id = $3 AND status <> 'pending'
		UNION SELECT subject_id FROM audit_entries WHERE org_id = $1 AND actor_id = $3 AND subject_id IS NOT NULL
			AND action = 'invitation.accepted'`, org, person, account)
	who.local = s.ids(`SELECT f.former_id FROM former_ids f WHERE f.org_id = $1 AND f.person_id = $2 AND `+
		livesElsewhere, org, person)
	if account != uuid.Nil {
		who.local = append(who.local, account)
	}
	who.transfers = s.ids(`SELECT transfer_id FROM transfer_people WHERE org_id = $1 AND person_id = $2`, org, person)
	who.children = s.childrenOf(org, person)
	who.guardians = s.guardiansOf(org, person)
	who.names = s.texts(`SELECT trim(first_name || ' ' || last_name) FROM people WHERE org_id = $1 AND id = $2
		UNION SELECT subject_name FROM audit_entries WHERE org_id = $1 AND subject_id = $2 AND subject_name <> ''
		UNION SELECT actor_name FROM audit_entries WHERE org_id = $1 AND actor_id = $3`, org, person, account)
	who.contacts = s.contactsOf(org, person)
	who.knownAs = s.firstKnownName(org, person, account)
	return who
}

func (s *script) firstKnownName(org, person, account uuid.UUID) string {
	logged := s.texts(`SELECT name FROM (
		SELECT id, subject_name AS name FROM audit_entries WHERE org_id = $1 AND subject_id = $2 AND subject_name <> ''
		UNION ALL SELECT id, actor_name FROM audit_entries WHERE org_id = $1 AND actor_id = $3
	) logged ORDER BY id LIMIT 1`, org, person, account)
	recorded := s.texts(`SELECT first_name FROM people WHERE org_id = $1 AND id = $2`, org, person)
	return cmp.Or(slices.Concat(logged, recorded)...)
}

// livesElsewhere tests for a former ID, f, that is of a record in an organization that sent someone here.
const livesElsewhere = `EXISTS (SELECT 1 FROM transfers t JOIN people p ON p.org_id = t.org_id
	WHERE t.to_org_id = f.org_id AND p.id = f.former_id)`

// idList is every ID of theirs, as a parameter for among.
func (who identity) idList() string { return db.IDList(slices.Concat(who.own, who.local)) }

func (who identity) is(id uuid.UUID) bool {
	return slices.Contains(who.own, id) || slices.Contains(who.local, id)
}

// contactsOf lists the email addresses and phone numbers that a record has had.
func (s *script) contactsOf(org, person uuid.UUID) []string {
	stored := s.texts(`SELECT contacts FROM people WHERE org_id = $1 AND id = $2`, org, person)
	return strings.Fields(strings.Join(stored, " "))
}
