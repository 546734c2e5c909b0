package privacy

import (
	"regexp"

	"github.com/google/uuid"

	"muster/internal/infra/db"
)

// forgetInConsole takes an account out of what the platform admins were told, and of the record of what they did.
func (s *script) forgetInConsole(account uuid.UUID) {
	s.dropOldProposalNotices(account)
	s.forgetInAdminsHistory(account)
}

// dropOldProposalNotices deletes the notices, stored as text, of the organizations that an account asked for.
// Each came after its request, so a request made since cannot claim one.
func (s *script) dropOldProposalNotices(account uuid.UUID) {
	for _, request := range s.values(`SELECT id, proposal FROM org_requests WHERE account_id = $1`, account) {
		proposal, err := db.FromJSON[struct{ Name string }](request.text)
		s.keepError(err)
		const announcement = `org_id IS NULL AND topic = 'platform' AND wording = '' AND title = $1 AND id > $2`
		// Two people can ask for the same name. Each platform admin's first notice is this one's.
		s.dropNotices(
			announcement+` AND created_at = (SELECT min(created_at) FROM notifications WHERE `+announcement+`)`,
			proposal.Name+" awaits verification",
			request.id,
		)
	}
}

// accountEvent is a line in an account's own history.
type accountEvent struct {
	account, id uuid.UUID
	summary     string
}

var anyAddress = regexp.MustCompile(`\S+@\S+`)

// forgetInAdminsHistory finds what a platform admin did to an account by its time, as it was written in one
// transaction with a line of the account's own history.
func (s *script) forgetInAdminsHistory(account uuid.UUID) {
	done := rowsOf(s, func(e *accountEvent) []any { return []any{&e.account, &e.id, &e.summary} },
		`SELECT e.account_id, e.id, e.summary FROM account_events e
		WHERE e.action LIKE 'platform.%' AND e.account_id <> $1
			AND e.created_at IN (SELECT own.created_at FROM account_events own WHERE own.account_id = $1)`, account)
	for _, e := range done {
		s.exec(`UPDATE public.account_events SET summary = $3, wording = '' WHERE account_id = $1 AND id = $2`,
			e.account, e.id, anyAddress.ReplaceAllString(e.summary, "a deleted account"))
	}
}
