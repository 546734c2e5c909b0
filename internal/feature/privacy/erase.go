package privacy

import (
	"context"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/roster"
	"muster/internal/feature/student"
	"muster/internal/infra/db"
	"muster/internal/infra/fault"
)

// erase removes a person from one organization. Their row stays, with no name, to hold the amounts in the ledger.
// It needs the system scope, to reach the mail that was sent about them.
func (s *Service) erase(run *script, place access.Place, who identity) {
	if run.err != nil {
		return
	}
	run.keepError(s.takeOffRoster(run.ctx, run.tx, place, who.person))
	run.forgetOnChildren(who)
	run.forgetInRequests(who)
	run.forgetAsContact(who)
	run.forgetAddressIn(who)
	run.forgetIdentity(who)
	s.dropBelongings(run, who)
	run.blankWhatStays(who)
}

func (s *Service) takeOffRoster(ctx context.Context, tx *db.Tx, place access.Place, id uuid.UUID) error {
	person, err := roster.FindEvenIfEnded(ctx, tx, place, id)
	if err != nil {
		return err
	}
	if err := s.roster.Release(ctx, tx, place, id); err != nil {
		return err
	}
	return student.End(ctx, tx, place.ID, person)
}

// dropBelongings deletes a person's own rows and files, and blanks the rows that their modules keep.
func (s *Service) dropBelongings(run *script, who identity) {
	run.dropRecords(who)
	for _, table := range db.Tables() {
		for _, column := range table.People {
			theirs := `org_id = $1 AND ` + column.Name + ` = $2`
			if !column.KeptOnErasure {
				s.dropRows(run, table, theirs, who.org, who.person)
			}
			for _, blanked := range column.BlankedOnErasure {
				run.exec(`UPDATE public.`+table.Name+` SET `+blanked+` = '' WHERE `+theirs, who.org, who.person)
			}
		}
	}
}

// dropRows deletes the rows that meet a condition, with their files.
func (s *Service) dropRows(run *script, table db.Table, where string, args ...any) {
	if run.err != nil {
		return
	}
	run.keepError(s.files.DiscardOfRows(run.ctx, run.tx, table, where, args...))
	run.exec(`DELETE FROM public.`+table.Name+` WHERE `+where, args...)
}

// dropRecords deletes the requests and the invitations that are someone's own.
func (s *script) dropRecords(who identity) {
	for _, name := range []string{"join_requests", "invitations"} {
		s.exec(`DELETE FROM public.`+name+` WHERE org_id = $1 AND id `+among(2), who.org, db.IDList(who.own))
	}
}

// dropDocuments deletes the documents that meet a condition, with their files.
func (s *Service) dropDocuments(run *script, where string, args ...any) {
	s.dropRows(run, db.TableNamed("documents"), where, args...)
}

func (s *Service) discard(run *script, keys []string) {
	if run.err == nil {
		run.keepError(s.files.Discard(run.ctx, run.tx, keys...))
	}
}

// blankWhatStays empties the rows that outlive a person: their consents, ledger and record.
func (s *script) blankWhatStays(who identity) {
	org, id := who.org, who.person
	s.exec(`UPDATE public.consents SET guardian_name = $3 WHERE org_id = $1 AND guardian_id = $2`, org, id, gone)
	s.exec(`UPDATE public.consents SET revoked_at = $3, revoked_by = 'their leaving'
		WHERE org_id = $1 AND guardian_id = $2 AND revoked_at IS NULL`, org, id, s.tx.Now())
	s.dropNotesOn(org, id)
	s.forgetInLedger(who)
	s.exec(`UPDATE public.people SET account_id = NULL, first_name = $3, last_name = '', email = '',
		email_verified = FALSE, phone = '', birthdate = '', child = FALSE, contacts = '', details = '{}', photo = '',
		directory = '', sort_name = '', search_text = '' WHERE org_id = $1 AND id = $2`, org, id, gone)
}

// erasing runs fn across every tenant, and then clears what the database itself keeps of deleted rows.
func (s *Service) erasing(ctx context.Context, fn func(*script) error) error {
	err := s.db.Write(ctx, db.System().Exclusive(), func(tx *db.Tx) error {
		run := &script{ctx: ctx, tx: tx}
		err := fn(run)
		return fault.Join(run.err, err)
	})
	if err != nil {
		return err
	}
	s.db.FlushDeleted(ctx)
	return nil
}
