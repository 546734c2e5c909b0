package privacy

import (
	"context"
	"errors"
	"strings"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/roster"
	"muster/internal/feature/student"
	"muster/internal/infra/db"
	"muster/internal/infra/fault"
)

// identify gathers every name and address that an organization has known a person by.
func identify(s *script, org, person, account uuid.UUID) identity {
	who := identity{org: org, person: person, account: account}
	who.names = s.texts(`SELECT trim(first_name || ' ' || last_name) FROM people WHERE org_id = $1 AND id = $2
		UNION SELECT subject_name FROM audit_entries WHERE org_id = $1 AND subject_id = $2
		UNION SELECT actor_name FROM audit_entries WHERE org_id = $1 AND actor_id = $3`, org, person, account)
	who.contacts = strings.Fields(strings.Join(s.texts(`SELECT contacts FROM people WHERE org_id = $1 AND id = $2`, org, person), " "))
	return who
}

// dropDocuments deletes the documents that meet a condition, with their files.
func (s *Service) dropDocuments(run *script, where string, args ...any) {
	run.do(s.files.Discard(run.ctx, run.tx, run.texts(`DELETE FROM public.documents WHERE `+where+` RETURNING file_key`, args...)...))
}

// dropRequests deletes the requests to join that meet a condition on an organization's.
func (s *script) dropRequests(org uuid.UUID, where string, arg any) {
	s.forget(org, s.ids(`DELETE FROM public.join_requests WHERE org_id = $1 AND `+where+` RETURNING id`, org, arg))
}

// erase removes a person from one organization. Their row stays, with no name, to hold the amounts in the ledger.
// It needs the system scope, to reach the mail that was sent about them.
func (s *Service) erase(run *script, place access.Place, who identity) {
	ctx, tx, org, id := run.ctx, run.tx, who.org, who.person
	who = who.own(run)
	person, err := roster.Former(ctx, tx, place, id)
	if run.do(err); run.err != nil {
		return
	}
	if person.Child {
		who.contacts = nil // they are most likely a parent's
	}
	if run.do(s.roster.Release(ctx, tx, place, id)); run.err == nil {
		run.do(student.End(ctx, tx, org, person))
	}
	for _, list := range run.texts(`SELECT files FROM memories WHERE org_id = $1 AND person_id = $2`, org, id) {
		keys, err := db.FromJSON[[]string](list)
		run.do(errors.Join(err, s.files.Discard(ctx, tx, keys...)))
	}
	s.dropDocuments(run, `org_id = $1 AND person_id = $2`, org, id)
	run.dropRequests(org, `account_id = $2 AND status <> 'pending'`, who.account)
	run.forget(org, append(run.ids(`SELECT id FROM inquiries WHERE org_id = $1 AND person_id = $2 UNION SELECT id FROM memories WHERE org_id = $1 AND person_id = $2
		UNION SELECT id FROM invitations WHERE org_id = $1 AND person_id = $2`, org, id), id))
	run.exec(`UPDATE public.orders SET customer = '' WHERE org_id = $1 AND person_id = $2`, org, id)
	run.exec(`UPDATE public.consents SET guardian_name = $3 WHERE org_id = $1 AND guardian_id = $2`, org, id, gone)
	run.exec(`UPDATE public.consents SET revoked_at = $3, revoked_by = $4 WHERE org_id = $1 AND guardian_id = $2 AND revoked_at IS NULL`, org, id, tx.Now(), "their leaving")
	run.dropPaymentNotes(org, id)
	for _, r := range roster.References {
		if !r.Outlives {
			run.exec(`DELETE FROM public.`+r.Table+` WHERE org_id = $1 AND `+r.Column+` = $2`, org, id)
		}
	}
	run.exec(`UPDATE public.people SET account_id = NULL, first_name = $3, last_name = '', email = '', email_verified = FALSE, phone = '', birthdate = '', child = FALSE,
		contacts = '', details = '{}', photo = '', directory = '', sort_name = '', search_text = '' WHERE org_id = $1 AND id = $2`, org, id, gone)
	run.forgetActor(org, who.account)
	run.scrub(who)
}

// dropPaymentNotes blanks what a payer may have typed, such as a cheque's number. No amount changes.
func (s *script) dropPaymentNotes(org, person uuid.UUID) {
	const typed = `org_id = $1 AND person_id = $2 AND method NOT IN ('', 'card', 'bank') AND description <> ''`
	for _, note := range s.texts(`SELECT DISTINCT description FROM ledger_entries WHERE `+typed, org, person) {
		s.dropNotices(`org_id = $1 AND quote = $2`, org, note)
	}
	s.exec(`UPDATE public.ledger_entries SET description = '' WHERE `+typed, org, person)
	s.exec(`UPDATE public.money_decisions SET description = '' WHERE `+typed, org, person)
}

// erasing runs fn across every tenant, and then clears what the database itself keeps of deleted rows.
func (s *Service) erasing(ctx context.Context, fn func(*script) error) error {
	err := s.db.Write(ctx, everywhere().Exclusive(), func(tx *db.Tx) error {
		run := &script{ctx: ctx, tx: tx}
		err := fn(run)
		return fault.Join(run.err, err)
	})
	if err == nil {
		s.db.FlushDeleted(ctx)
	}
	return err
}

func everywhere() db.Scope { return db.System() }
