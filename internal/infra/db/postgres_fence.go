package db

import (
	"cmp"
	"context"
	"crypto/sha256"
	"database/sql"
	"fmt"
)

// fencedRole is what a login that could skip row security drops to.
const fencedRole = "muster_fenced"

// A setting that was once used on a connection reverts to the empty string, not
// NULL. Each sub-select runs once for a statement rather than once for a row.
var postgresTerms = scopeTerms{
	system:  `(SELECT current_setting('muster.system', true) = 'on')`,
	org:     `(SELECT nullif(current_setting('muster.org', true), '')::uuid)`,
	account: `(SELECT nullif(current_setting('muster.account', true), '')::uuid)`,
	reach:   `(SELECT nullif(current_setting('muster.reach', true), '')::integer)`,
	tree:    "org_tree",
}

// installPolicies leaves alone each table whose fence is already current, as
// changing one locks it against replicas that are serving.
func installPolicies(ctx context.Context, owner *sql.DB) error {
	const template = `ALTER TABLE %[1]s ENABLE ROW LEVEL SECURITY, FORCE ROW LEVEL SECURITY;
		CREATE POLICY fence_read ON %[1]s FOR SELECT USING (%[2]s);
		CREATE POLICY fence_insert ON %[1]s FOR INSERT WITH CHECK (%[3]s);
		CREATE POLICY fence_update ON %[1]s FOR UPDATE USING (%[4]s) WITH CHECK (%[4]s);
		CREATE POLICY fence_delete ON %[1]s FOR DELETE USING (%[4]s);`
	const isCurrent = `SELECT relrowsecurity AND relforcerowsecurity
		AND obj_description(oid, 'pg_class') IS NOT DISTINCT FROM $2
		AND (SELECT count(*) FROM pg_policy WHERE polrelid = pg_class.oid) = 4
		FROM pg_class WHERE oid = $1::text::regclass`
	for _, t := range Tables() {
		if t.Fence == Global {
			continue
		}
		r := t.rules(postgresTerms, t.Name)
		ddl := fmt.Sprintf(template, t.Name, cmp.Or(r.read, "true"), r.insert, r.change)
		stamp := fmt.Sprintf("fence %x", sha256.Sum256([]byte(ddl)))
		var current bool
		if err := owner.QueryRowContext(ctx, isCurrent, t.Name, stamp).Scan(&current); err != nil {
			return fmt.Errorf("inspect fence of %s: %w", t.Name, err)
		}
		if current {
			continue
		}
		drops, err := queryStrings(ctx, owner, `SELECT format('DROP POLICY %I ON %I;', policyname, tablename)
			FROM pg_policies WHERE schemaname = 'public' AND tablename = $1`, t.Name)
		if err != nil {
			return err
		}
		for _, drop := range drops {
			ddl = drop + ddl
		}
		if _, err := owner.ExecContext(ctx, ddl+fmt.Sprintf("COMMENT ON TABLE %s IS '%s'", t.Name, stamp)); err != nil {
			return fmt.Errorf("fence %s: %w", t.Name, err)
		}
	}
	return nil
}

// restrictedRole returns the role to run as, making one if the login skips policies.
func restrictedRole(ctx context.Context, owner *sql.DB) (string, error) {
	var skips bool
	err := owner.QueryRowContext(ctx, `SELECT rolsuper OR rolbypassrls FROM pg_roles WHERE rolname = current_user`).
		Scan(&skips)
	if err != nil || !skips {
		return "none", err
	}
	// From PostgreSQL 16, whoever creates a role is a member of it, but cannot become it without a further grant.
	_, err = owner.ExecContext(ctx, fmt.Sprintf(`DO $$
		DECLARE needed text := CASE WHEN current_setting('server_version_num')::integer >= 160000
			THEN 'SET' ELSE 'MEMBER' END;
		BEGIN
			IF NOT EXISTS (SELECT FROM pg_roles WHERE rolname = '%[1]s') THEN
				BEGIN CREATE ROLE %[1]s NOLOGIN; EXCEPTION WHEN duplicate_object OR unique_violation THEN NULL; END;
			END IF;
			IF NOT pg_has_role('%[1]s', needed) THEN GRANT %[1]s TO CURRENT_USER; END IF;
		END $$;
		GRANT USAGE ON SCHEMA public TO %[1]s;
		GRANT SELECT, INSERT, UPDATE, DELETE ON ALL TABLES IN SCHEMA public TO %[1]s;
		GRANT USAGE ON ALL SEQUENCES IN SCHEMA public TO %[1]s`, fencedRole))
	if err != nil {
		return "", fmt.Errorf(
			"this login skips row security and cannot drop to the role %s; "+
				"connect as an ordinary role that owns the database: %w",
			fencedRole,
			err,
		)
	}
	return fencedRole, nil
}
