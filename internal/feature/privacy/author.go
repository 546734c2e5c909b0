package privacy

import (
	"encoding/json"
	"fmt"

	"github.com/google/uuid"

	"muster/internal/infra/db"
	"muster/internal/infra/input"
	"muster/internal/infra/msg"
)

// orgsNaming lists the organizations that hold an account's name, whether or not it is on their roster.
func (s *script) orgsNaming(account uuid.UUID) []uuid.UUID {
	query := `SELECT org_id FROM audit_entries WHERE actor_id = $1 OR subject_id = $1
		UNION SELECT org_id FROM audit_mentions WHERE named_id = $1
		UNION SELECT org_id FROM looks WHERE viewer_id = $1
		UNION SELECT org_id FROM frozen_names WHERE owner_id = $1
		UNION SELECT org_id FROM notifications WHERE org_id IS NOT NULL AND ` + mentions("wording", 2) + `
		UNION SELECT org_id FROM imports WHERE ` + mentions("content", 2)
	for _, table := range db.Tables() {
		for _, byline := range table.Bylines {
			query += ` UNION SELECT org_id FROM ` + table.Name + ` WHERE ` + byline.ID + ` = $1`
		}
	}
	return s.ids(query, account, account)
}

// forgetAuthor takes an account's name off what it did in an organization.
func (s *script) forgetAuthor(org, account uuid.UUID) {
	const rename = `UPDATE public.%[1]s SET %[2]s = $3 WHERE org_id = $1 AND %[3]s = $2 AND %[2]s <> ''`
	for _, table := range db.Tables() {
		for _, byline := range table.Bylines {
			s.exec(fmt.Sprintf(rename, table.Name, byline.Name, byline.ID), org, account, gone)
		}
	}
	for _, m := range s.values(`SELECT id, subject FROM mailings WHERE org_id = $1 AND sender_id = $2`, org, account) {
		s.exec(
			`UPDATE public.mailings SET search_text = $3 WHERE org_id = $1 AND id = $2`,
			org,
			m.id,
			input.Fold(m.text),
		)
	}
	// A transfer's reason is by whoever took its last step.
	s.exec(`UPDATE public.transfers AS t SET reason = '' WHERE (t.org_id = $1 OR t.to_org_id = $1) AND t.reason <> ''
		AND (SELECT e.actor_id FROM audit_entries e WHERE e.org_id = $1 AND e.subject_id = t.id
			ORDER BY e.id DESC LIMIT 1) = $2`, org, account)
	s.editColumn("imports", "content", func(content string) string {
		edited, err := withoutWriter(content, account)
		s.keepError(err)
		return edited
	}, `org_id = $1 AND `+mentions("content", 2), org, account)
}

// withoutWriter takes an account's name out of what is stored of an import, if it was that import's writer.
func withoutWriter(content string, account uuid.UUID) (string, error) {
	stored, err := db.FromJSON[map[string]json.RawMessage](content)
	if err != nil {
		return content, err
	}
	writer, err := db.FromJSON[map[string]json.RawMessage](string(stored["Writer"]))
	if err != nil {
		return content, err
	}
	party, err := db.FromJSON[msg.Party](string(writer["Party"]))
	if err != nil || party.ID != account {
		return content, err
	}
	party.Name = gone
	writer["Party"] = json.RawMessage(db.ToJSON(party))
	stored["Writer"] = json.RawMessage(db.ToJSON(writer))
	stored["by"] = json.RawMessage(db.ToJSON(gone))
	return db.ToJSON(stored), nil
}

// forgetAsContact clears each of an organization's contact fields that an account set to its own name or details.
func (s *script) forgetAsContact(who identity) {
	// Without a setter on record, the field was filled when the organization was made, or before setters were kept.
	const setByThem = `coalesce(
		(SELECT c.setter_id = $2 FROM contact_setters c WHERE c.org_id = $1 AND c.field = $3),
		EXISTS (SELECT 1 FROM audit_entries e WHERE e.org_id = $1 AND e.subject_id = $1 AND e.actor_id = $2
			AND (e.action = 'organization.created' OR (e.action = 'organization.updated' AND e.wording = ''))))`
	for field, theirs := range map[string][]string{
		"contact_name": who.names, "contact_email": who.contacts, "contact_phone": who.contacts,
	} {
		for _, text := range theirs {
			s.exec(`UPDATE public.organizations SET `+field+` = '' WHERE id = $1 AND `+field+` = $4 AND `+setByThem,
				who.org, who.account, field, text)
		}
	}
}
