-- name: FromTheTop :many
SELECT b.*, o.name AS org_name, o.slug FROM org_tree t JOIN brands b ON b.org_id = t.ancestor_id
JOIN organizations o ON o.id = b.org_id
WHERE t.org_id = @org_id ORDER BY t.depth DESC;

-- name: Save :exec
INSERT INTO public.brands (org_id, name, logo, accent, bar, locked)
VALUES (@org_id, @name, @logo, @accent, @bar, @locked)
ON CONFLICT (org_id) DO UPDATE SET name = excluded.name, logo = excluded.logo, accent = excluded.accent,
    bar = excluded.bar, locked = excluded.locked;

-- name: OrgIDBySlug :one
SELECT id FROM organizations WHERE slug = @slug;
