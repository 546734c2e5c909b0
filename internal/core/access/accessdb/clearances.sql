-- name: ClearanceTypes :many
SELECT t.org_id AS applies_in, sqlc.embed(c), o.name AS defined_by
FROM org_tree t JOIN clearance_types c ON c.org_id = t.ancestor_id JOIN organizations o ON o.id = c.org_id
WHERE t.org_id = ANY(string_to_array(@orgs::text, ',')::uuid[]) AND (t.depth = 0 OR c.shared) ORDER BY c.id;

-- A record counts where it was made and, through its holder's account, everywhere below.
-- name: Clearances :many
SELECT p.id AS counts_for, c.org_id, c.id, c.type_id, c.completed_on, c.expires_on, c.recorded_by
FROM people p JOIN clearances c ON c.org_id = p.org_id AND c.person_id = p.id
WHERE p.org_id = ANY(string_to_array(@orgs::text, ',')::uuid[]) AND p.id = ANY(string_to_array(@people::text, ',')::uuid[])
UNION
SELECT p.id, c.org_id, c.id, c.type_id, c.completed_on, c.expires_on, c.recorded_by
FROM people p JOIN clearances c ON c.holder_id = p.account_id JOIN org_tree t ON t.ancestor_id = c.org_id AND t.org_id = p.org_id
WHERE p.org_id = ANY(string_to_array(@orgs::text, ',')::uuid[]) AND p.id = ANY(string_to_array(@people::text, ',')::uuid[])
ORDER BY 3;

-- name: AgeOfPerson :one
SELECT first_name, birthdate, child, account_id FROM people WHERE org_id = @org_id AND id = @id;

-- name: AgesOfHolders :many
SELECT p.first_name, p.birthdate, p.child, g.ends_on FROM grants g JOIN people p ON p.org_id = g.org_id AND p.id = g.person_id
WHERE g.org_id = @org_id AND g.role_id = @role_id AND (p.child OR p.birthdate <> '');
