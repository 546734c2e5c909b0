package roster

import (
	"context"
	"fmt"

	"github.com/google/uuid"

	"muster/internal/infra/db"
)

// Reference is a column that points at a person.
type Reference struct {
	Table, Column string
	// Unique are the columns that a person has only one row for. Where both people have one, a
	// merge keeps the survivor's, or the one with the least in Earliest.
	Unique   []string
	Earliest string
	// Resets is what a merge sets in the rows of both people.
	Resets string
	// Slight rows do not keep someone on the roster when the import that added them is undone.
	Slight bool
	// Outlives rows stay when the person is erased: totals and logs, which then name nobody.
	Outlives bool
}

// References lists every column that points at a person. A test compares it with the schema.
var References = []Reference{
	{Table: "aliases", Column: "person_id", Unique: []string{"alias"}, Slight: true},
	{Table: "audit_entries", Column: "subject_id", Slight: true, Outlives: true},
	{Table: "checkout_shares", Column: "person_id", Outlives: true},
	{Table: "clearances", Column: "person_id"},
	{Table: "completions", Column: "person_id", Unique: []string{"item_id"}},
	{Table: "consents", Column: "child_id"},
	{Table: "consents", Column: "guardian_id", Outlives: true},
	{Table: "distinct_pairs", Column: "person_id", Unique: []string{"other_id"}, Slight: true},
	{Table: "distinct_pairs", Column: "other_id", Unique: []string{"person_id"}, Slight: true},
	{Table: "documents", Column: "person_id"},
	{Table: "enrolments", Column: "person_id", Unique: []string{"trip_id"}, Earliest: "line"},
	{Table: "erasure_answers", Column: "child_id", Unique: []string{"guardian_id"}},
	{Table: "erasure_answers", Column: "guardian_id", Unique: []string{"child_id"}},
	{Table: "field_values", Column: "person_id", Unique: []string{"field_id"}, Slight: true},
	{Table: "former_ids", Column: "person_id", Slight: true},
	{Table: "grants", Column: "person_id", Unique: []string{"role_id", "starts_on", "ends_on"}},
	{Table: "group_places", Column: "person_id", Unique: []string{"group_id", "steward"}, Slight: true},
	{Table: "guardianships", Column: "child_id", Unique: []string{"guardian_id"}, Slight: true},
	{Table: "guardianships", Column: "guardian_id", Unique: []string{"child_id"}, Slight: true},
	// Undoing an import must not take a merged record apart.
	{Table: "import_changes", Column: "person_id", Unique: []string{"import_id"}, Resets: "added = false, content = '{}'", Slight: true},
	{Table: "inquiries", Column: "person_id"},
	{Table: "invitations", Column: "person_id", Slight: true},
	{Table: "invitations", Column: "child_id", Slight: true},
	// The one change that an entry ever sees: it is the same person's, under their other ID.
	{Table: "ledger_entries", Column: "person_id", Outlives: true},
	{Table: "looks", Column: "child_id", Unique: []string{"id"}, Slight: true},
	{Table: "memories", Column: "person_id"},
	{Table: "money_decisions", Column: "person_id", Outlives: true},
	{Table: "orders", Column: "person_id", Outlives: true},
	{Table: "past_guardians", Column: "child_id", Unique: []string{"holder_id"}, Slight: true},
	{Table: "past_periods", Column: "person_id", Unique: []string{"joined_at"}, Slight: true, Outlives: true},
	{Table: "reminders_sent", Column: "person_id", Unique: []string{"about"}, Slight: true},
	{Table: "removed_guardians", Column: "child_id", Unique: []string{"id"}},
	// That the child had a guardian removed is the child's to keep.
	{Table: "removed_guardians", Column: "guardian_id", Outlives: true},
	{Table: "responses", Column: "person_id", Unique: []string{"questionnaire_id"}},
	{Table: "rsvps", Column: "person_id", Unique: []string{"event_id", "series_day"}},
	{Table: "transfer_agreements", Column: "person_id", Unique: []string{"transfer_id", "backer_id"}},
	{Table: "transfer_people", Column: "person_id", Unique: []string{"transfer_id"}},
}

// statements carry the rows of person $3 over to person $2, in organization $1.
func (r Reference) statements() (all []string) {
	const (
		keeper, merged = "$2::uuid", "$3::uuid"
		deleteTwins    = `DELETE FROM public.%[1]s AS t WHERE t.org_id = $1 AND t.%[2]s = %[3]s
			AND EXISTS (SELECT 1 FROM %[1]s twin WHERE twin.org_id = $1 AND twin.%[2]s = %[4]s %[5]s)`
	)
	if r.Resets != "" {
		all = append(all, fmt.Sprintf(`UPDATE public.%s SET %s WHERE org_id = $1 AND %s IN ($2, $3)`, r.Table, r.Resets, r.Column))
	}
	alike := ""
	for _, column := range r.Unique {
		alike += fmt.Sprintf(" AND twin.%[1]s = t.%[1]s", column)
	}
	if r.Earliest != "" {
		all = append(all, fmt.Sprintf(deleteTwins, r.Table, r.Column, keeper, merged, alike+" AND twin."+r.Earliest+" < t."+r.Earliest))
	}
	if alike != "" {
		all = append(all, fmt.Sprintf(deleteTwins, r.Table, r.Column, merged, keeper, alike))
	}
	return append(all, fmt.Sprintf(`UPDATE public.%[1]s SET %[2]s = $2 WHERE org_id = $1 AND %[2]s = $3`, r.Table, r.Column))
}

func carryOver(ctx context.Context, tx *db.Tx, orgID, to, from uuid.UUID) error {
	for _, r := range References {
		for _, statement := range r.statements() {
			if _, err := tx.ExecContext(ctx, statement, orgID, to, from); err != nil {
				return fmt.Errorf("carry over %s: %w", r.Table, err)
			}
		}
	}
	return nil
}

// InUse finds the people who have roles, money, documents or anything else that deleting them would lose.
func InUse(ctx context.Context, tx *db.Tx, orgID uuid.UUID) (map[uuid.UUID]bool, error) {
	query := `SELECT id FROM people WHERE org_id = $1 AND account_id IS NOT NULL`
	for _, r := range References {
		if !r.Slight {
			query += fmt.Sprintf(` UNION SELECT %[2]s FROM %[1]s WHERE org_id = $1 AND %[2]s IS NOT NULL`, r.Table, r.Column)
		}
	}
	rows, err := tx.QueryContext(ctx, query, orgID)
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	used := map[uuid.UUID]bool{}
	for rows.Next() {
		var id uuid.UUID
		if err := rows.Scan(&id); err != nil {
			return nil, err
		}
		used[id] = true
	}
	return used, rows.Err()
}
