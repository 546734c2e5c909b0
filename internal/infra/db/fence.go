package db

import (
	"context"
	"errors"
	"fmt"
	"strings"
)

// scopeTerms are an engine's SQL expressions for the parts of the current scope.
// Those that are unset must be NULL, which matches nothing.
type scopeTerms struct{ system, org, account, reach, tree string }

// rules are the conditions that a row must meet. An empty one allows all rows.
type rules struct{ read, change, insert string }

// rules writes the table's fence once for both engines; row qualifies its columns.
func (t Table) rules(s scopeTerms, row string) rules {
	orgColumn := row + "." + t.owner("org_id")
	org := orgColumn + " = " + s.org
	account := row + "." + t.owner("account_id") + " = " + s.account
	// This is a scalar sub-select because, with EXISTS, PostgreSQL hashes the whole subtree for each query.
	below := fmt.Sprintf(
		"(%[1]s IS NOT NULL AND (SELECT tree.shared FROM %[2]s tree WHERE tree.ancestor_id = %[3]s AND tree.org_id = "+
			"%[4]s) >= %[1]s)",
		s.reach,
		s.tree,
		s.org,
		orgColumn,
	)
	anyOf := func(terms ...string) string { return "(" + strings.Join(terms, " OR ") + ")" }

	switch t.Fence {
	case Tenant:
		return rules{read: anyOf(org, s.system, below), change: anyOf(org, s.system), insert: anyOf(org, s.system)}
	case Inherited:
		above := fmt.Sprintf(
			"(%s.shared AND (SELECT tree.depth FROM %s tree WHERE tree.ancestor_id = %s AND tree.org_id = %s) > 0)",
			row,
			s.tree,
			orgColumn,
			s.org,
		)
		return rules{
			read:   anyOf(org, s.system, below, above),
			change: anyOf(org, s.system),
			insert: anyOf(org, s.system),
		}
	case Personal:
		return rules{read: anyOf(account, s.system), change: anyOf(account, s.system), insert: anyOf(account, s.system)}
	case Both:
		private := "(" + account + " AND " + orgColumn + " IS NULL)"
		return rules{
			read:   anyOf(org, account, s.system, below),
			change: anyOf(org, account, s.system),
			insert: anyOf(org, private, s.system),
		}
	case Directory:
		return rules{read: "", change: anyOf(org, s.system), insert: anyOf(org, s.system)}
	default:
		return rules{}
	}
}

// checkDeclared refuses a database that holds a table with no declared fence.
// The migration tool and the job queue keep their own, which hold only IDs.
func checkDeclared(names []string) error {
	for _, name := range names {
		own := name == "goose_db_version" || strings.HasPrefix(name, "river_") || strings.HasPrefix(name, "sqlite_")
		if !own && TableNamed(name).Name == "" {
			return fmt.Errorf(
				"table %q has no declared fence: give Muster a database of its own, "+
					"or declare the table in its module.go",
				name,
			)
		}
	}
	return nil
}

var errProven = errors.New("the fence holds")

// proveFence plants a row and looks for it from outside its scope, in a
// transaction that is always rolled back.
func (d *DB) proveFence(ctx context.Context) error {
	id := NewID()
	err := d.Write(ctx, Scope{Account: id}, func(tx *Tx) error {
		const plant = `INSERT INTO public.accounts (id, email, name, password_hash, created_at)
			VALUES ($1, $2, '', '', $3)`
		if _, err := tx.ExecContext(ctx, plant, id, id.String(), tx.Now()); err != nil {
			return err
		}
		for _, outside := range []Scope{{}, {Account: NewID(), Org: NewID()}} {
			if err := d.engine.enter(ctx, tx, outside, false); err != nil {
				return err
			}
			var seen int
			err := tx.QueryRowContext(ctx, `SELECT count(*) FROM accounts WHERE id = $1`, id).Scan(&seen)
			if err != nil {
				return err
			}
			if seen > 0 {
				return errors.New("a row was visible outside its scope")
			}
		}
		return errProven
	})
	if errors.Is(err, errProven) {
		return nil
	}
	return fmt.Errorf("refusing to start, because the tenant fence could not be proven: %w", err)
}
