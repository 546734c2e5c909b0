-- name: OrgIDBySlug :one
SELECT id FROM organizations WHERE slug = @slug;

-- name: GetOrg :one
SELECT o.id, o.slug, o.name, o.kind, o.time_zone, o.require_second_factor, k.child_word, k.children_word
FROM organizations o JOIN org_kinds k ON k.key = o.kind WHERE o.id = @id;

-- name: Memberships :many
SELECT p.id AS person_id, o.id AS org_id, o.slug, o.name
FROM people p JOIN organizations o ON o.id = p.org_id
WHERE p.account_id = @account_id::uuid AND p.ended_at IS NULL
ORDER BY p.joined_at, p.id;

-- name: PersonOfAccount :one
SELECT id FROM people WHERE org_id = @org_id AND account_id = @account_id::uuid AND ended_at IS NULL;

-- name: RolesOfPerson :many
SELECT r.* FROM grants g JOIN roles r ON r.org_id = g.org_id AND r.id = g.role_id
WHERE g.org_id = @org_id AND g.person_id = @person_id ORDER BY r.position, r.id;

-- name: ListRoles :many
SELECT * FROM roles WHERE org_id = @org_id ORDER BY position, id;

-- name: StarterRoles :many
SELECT key, name, permissions, position FROM starter_roles WHERE kind = @kind;

-- name: InsertRole :exec
INSERT INTO public.roles (org_id, id, key, name, permissions, position) VALUES (@org_id, @id, @key, @name, @permissions, @position);

-- name: InsertGrant :exec
INSERT INTO public.grants (org_id, id, person_id, role_id, created_at) VALUES (@org_id, @id, @person_id, @role_id, @created_at);

-- name: DeleteGrant :exec
DELETE FROM public.grants WHERE org_id = @org_id AND person_id = @person_id AND role_id = @role_id;

-- name: AccountsWithRole :many
SELECT p.account_id FROM grants g JOIN people p ON p.org_id = g.org_id AND p.id = g.person_id
WHERE g.org_id = @org_id AND g.role_id = @role_id AND p.ended_at IS NULL AND p.account_id IS NOT NULL;
