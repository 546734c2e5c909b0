-- name: GuardiansOfAccount :many
SELECT c.id, c.first_name, c.birthdate, c.child, o.time_zone, p.account_id
FROM people c JOIN organizations o ON o.id = c.org_id
LEFT JOIN guardianships g ON g.org_id = c.org_id AND g.child_id = c.id
LEFT JOIN people p ON p.org_id = g.org_id AND p.id = g.guardian_id
WHERE c.org_id = @org_id AND c.account_id = @account_id::uuid AND c.ended_at IS NULL;
