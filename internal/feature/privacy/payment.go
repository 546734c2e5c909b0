package privacy

import (
	"slices"
	"time"

	"github.com/google/uuid"
)

// typedNote picks the payments whose description someone typed, such as a check's number.
const typedNote = `method NOT IN ('', 'card', 'bank') AND description <> ''`

// notedEntries is a condition on the typed notes that meet another, and on the reversals that repeat them.
func notedEntries(whose string) string {
	noted := `SELECT id FROM ledger_entries WHERE org_id = $1 AND ` + whose + ` AND ` + typedNote
	return `org_id = $1 AND (id IN (` + noted + `) OR (kind = 'reversal' AND parent_id IN (` + noted + `)))`
}

// dropNotesOn blanks the notes on all of one person's payments, and on their receipts. No amount changes.
func (s *script) dropNotesOn(org, person uuid.UUID) {
	theirs := notedEntries(`person_id = $2`)
	for _, at := range column[time.Time](s, `SELECT created_at FROM ledger_entries WHERE `+theirs, org, person) {
		// A receipt is written in the entry's own transaction, and leads to the payer's statement.
		for _, n := range s.notices(`org_id = $1 AND created_at = $2 AND `+mentions("path", 3), org, at, person) {
			unquoted := n
			unquoted.quote = ""
			s.saveNotice(n, unquoted)
		}
	}
	s.exec(`UPDATE public.ledger_entries SET description = '' WHERE `+theirs, org, person)
	s.exec(`UPDATE public.money_decisions SET description = '' WHERE org_id = $1 AND person_id = $2 AND `+typedNote,
		org, person)
}

// forgetInOwnNotes takes someone's name and contact details out of the notes that they typed on payments for others.
// The rest stays, as the child's other guardian and the treasurer still need it.
func (s *script) forgetInOwnNotes(who identity) {
	edit := func(text string) string { return withoutNames(text, slices.Concat(who.names, who.contacts), nil) }
	s.editColumn("ledger_entries", "description", edit, notedEntries(`reporter_id = $2`), who.org, who.account)
	s.editColumn("money_decisions", "description", edit, `org_id = $1 AND author_id = $2 AND `+typedNote,
		who.org, who.account)
}

// forgetInLedger takes a person's name out of their own ledger, as in "Camp fee for Liz Carter". A description
// that someone else's ledger has too is the name of a charge, whatever the person chose to be called.
func (s *script) forgetInLedger(who identity) {
	edit := func(text string) string { return withoutNames(text, who.names, nil) }
	const onlyTheirs = `org_id = $1 AND person_id = $2 AND description NOT IN (
		SELECT other.description FROM ledger_entries other WHERE other.org_id = $1 AND other.person_id <> $2)`
	s.editColumn("ledger_entries", "description", edit, onlyTheirs, who.org, who.person)
	s.editColumn("money_decisions", "description", edit, onlyTheirs, who.org, who.person)
}
