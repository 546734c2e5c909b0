-- name: ClearanceTypes :many
SELECT t.org_id AS applies_in, sqlc.embed(c), o.name AS defined_by
FROM org_tree t JOIN clearance_types c ON c.org_id = t.ancestor_id JOIN organizations o ON o.id = c.org_id
WHERE t.org_id = ANY(string_to_array(@orgs::text, ',')::uuid[]) AND (t.depth = 0 OR c.shared) ORDER BY c.id;

-- A record counts where it was made and, through its holder's account, everywhere below. It never counts for
-- whoever made it, however it came to be theirs.
-- name: Clearances :many
SELECT p.id AS counts_for, c.org_id, c.id, c.type_id, c.completed_on, c.expires_on, c.recorded_by
FROM people p JOIN clearances c ON c.org_id = p.org_id AND c.person_id = p.id
WHERE p.org_id = ANY(string_to_array(@orgs::text, ',')::uuid[])
    AND p.id = ANY(string_to_array(@people::text, ',')::uuid[])
    AND coalesce(c.recorder_id <> p.account_id, TRUE)
UNION
SELECT p.id, c.org_id, c.id, c.type_id, c.completed_on, c.expires_on, c.recorded_by
FROM people p JOIN clearances c ON c.holder_id = p.account_id
JOIN org_tree t ON t.ancestor_id = c.org_id AND t.org_id = p.org_id
WHERE p.org_id = ANY(string_to_array(@orgs::text, ',')::uuid[])
    AND p.id = ANY(string_to_array(@people::text, ',')::uuid[])
    AND coalesce(c.recorder_id <> p.account_id, TRUE)
ORDER BY 3;

-- This is the query Clearances for someone who is not on the organization's roster.
-- name: ClearancesOfAccount :many
SELECT c.id, c.org_id, c.type_id, c.completed_on, c.expires_on, c.recorded_by
FROM clearances c JOIN org_tree t ON t.ancestor_id = c.org_id
WHERE t.org_id = @org_id AND c.holder_id = @account_id::uuid AND coalesce(c.recorder_id <> c.holder_id, TRUE)
ORDER BY c.id;

-- name: RostersBelow :many
SELECT org_id FROM org_tree
WHERE ancestor_id = @org_id AND depth > 0 AND org_id = ANY(string_to_array(@memberships::text, ',')::uuid[])
ORDER BY org_id;

-- name: AgeOfPerson :one
SELECT first_name, birthdate, child, account_id FROM people WHERE org_id = @org_id AND id = @id;

-- name: AgesOfHolders :many
SELECT p.first_name, p.birthdate, p.child, g.ends_on FROM grants g
JOIN people p ON p.org_id = g.org_id AND p.id = g.person_id
WHERE g.org_id = @org_id AND g.role_id = @role_id AND (p.child OR p.birthdate <> '');
