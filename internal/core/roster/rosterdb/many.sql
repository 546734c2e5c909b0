-- name: ManyEvenIfEnded :many
SELECT * FROM people WHERE org_id = ANY(string_to_array(@orgs::text, ',')::uuid[])
    AND id = ANY(string_to_array(@ids::text, ',')::uuid[]);

-- name: GuardiansOfMany :many
SELECT g.child_id, c.birthdate AS child_born, c.child AS said_to_be_child, sqlc.embed(p)
FROM guardianships g JOIN people p ON p.org_id = g.org_id AND p.id = g.guardian_id
JOIN people c ON c.org_id = g.org_id AND c.id = g.child_id
WHERE g.org_id = ANY(string_to_array(@orgs::text, ',')::uuid[])
    AND g.child_id = ANY(string_to_array(@ids::text, ',')::uuid[]) ORDER BY p.sort_name, p.id;

-- name: ChildrenOfMany :many
SELECT g.guardian_id, sqlc.embed(p) FROM guardianships g JOIN people p ON p.org_id = g.org_id AND p.id = g.child_id
WHERE g.org_id = ANY(string_to_array(@orgs::text, ',')::uuid[])
    AND g.guardian_id = ANY(string_to_array(@ids::text, ',')::uuid[]) ORDER BY p.sort_name, p.id;

-- name: AdultsContacts :many
SELECT id, contacts FROM people
WHERE org_id = @org_id AND NOT (CASE WHEN birthdate = '' THEN child ELSE birthdate > @adults_born_by::text END);
