package roster

import (
	"context"
	"fmt"

	"github.com/google/uuid"

	"muster/internal/infra/db"
)

// reference is a column that points at a person, as its module declared it.
type reference struct {
	db.PersonColumn
	table string
}

func references() []reference {
	var all []reference
	for _, table := range db.Tables() {
		for _, column := range table.People {
			all = append(all, reference{PersonColumn: column, table: table.Name})
		}
	}
	return all
}

// statements carry the rows of person $3 over to person $2, in organization $1.
func (r reference) statements() (all []string) {
	const (
		keeper, merged = "$2::uuid", "$3::uuid"
		deleteTwins    = `DELETE FROM public.%[1]s AS t WHERE t.org_id = $1 AND t.%[2]s = %[3]s
			AND EXISTS (SELECT 1 FROM %[1]s twin WHERE twin.org_id = $1 AND twin.%[2]s = %[4]s %[5]s)`
	)
	if r.SetOnMerge != "" {
		all = append(all,
			fmt.Sprintf(`UPDATE public.%s SET %s WHERE org_id = $1 AND %s IN ($2, $3)`, r.table, r.SetOnMerge, r.Name))
	}
	alike := ""
	for _, column := range r.UniqueWith {
		alike += fmt.Sprintf(" AND twin.%[1]s = t.%[1]s", column)
	}
	if r.KeepLeast != "" {
		all = append(all,
			fmt.Sprintf(deleteTwins, r.table, r.Name, keeper, merged,
				alike+" AND twin."+r.KeepLeast+" < t."+r.KeepLeast))
	}
	if alike != "" {
		all = append(all, fmt.Sprintf(deleteTwins, r.table, r.Name, merged, keeper, alike))
	}
	return append(all,
		fmt.Sprintf(`UPDATE public.%[1]s SET %[2]s = $2 WHERE org_id = $1 AND %[2]s = $3`, r.table, r.Name))
}

func carryOver(ctx context.Context, tx *db.Tx, orgID, to, from uuid.UUID) error {
	for _, r := range references() {
		for _, statement := range r.statements() {
			if _, err := tx.ExecContext(ctx, statement, orgID, to, from); err != nil {
				return fmt.Errorf("carry over %s: %w", r.table, err)
			}
		}
	}
	return nil
}

// InUse finds the people who have roles, money, documents or anything else that deleting them would lose.
func InUse(ctx context.Context, tx *db.Tx, orgID uuid.UUID) (map[uuid.UUID]bool, error) {
	query := `SELECT id FROM people WHERE org_id = $1 AND account_id IS NOT NULL`
	for _, r := range references() {
		if !r.GoesWithImport {
			query += fmt.Sprintf(
				` UNION SELECT %[2]s FROM %[1]s WHERE org_id = $1 AND %[2]s IS NOT NULL`,
				r.table,
				r.Name,
			)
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
