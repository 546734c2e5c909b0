-- name: Branches :many
SELECT o.id, o.parent_id, o.slug, o.name, o.status, o.shares, o.made_by_parent, k.label AS kind, t.depth,
    (SELECT count(*) FROM org_tree below WHERE below.ancestor_id = o.id AND below.depth > 0) AS below
FROM org_tree t JOIN organizations o ON o.id = t.org_id JOIN org_kinds k ON k.key = o.kind
WHERE t.ancestor_id = @org_id AND t.depth <= 3 ORDER BY t.depth, o.sort_name, o.id LIMIT @most;

-- name: Ancestors :many
SELECT o.id, o.slug, o.name FROM org_tree t JOIN organizations o ON o.id = t.ancestor_id
WHERE t.org_id = @org_id AND t.depth > 0 ORDER BY t.depth DESC;

-- name: Line :many
SELECT ancestor_id FROM org_tree WHERE org_id = @org_id;

-- name: Seat :one
SELECT parent_id, shares, made_by_parent FROM organizations WHERE id = @id;

-- name: CountCommonAncestors :one
SELECT count(*) FROM org_tree a JOIN org_tree b ON b.ancestor_id = a.ancestor_id
WHERE a.org_id = @one AND b.org_id = @other;

-- name: Save :exec
INSERT INTO public.affiliations (org_id, id, parent_id, shares, needs_child, needs_old, needs_new, created_at,
    child_backer_id, old_backer_id, new_backer_id)
VALUES (@org_id, @id, @parent_id, @shares, @needs_child, @needs_old, @needs_new, @created_at,
    @child_backer_id, @old_backer_id, @new_backer_id)
ON CONFLICT (org_id, id) DO UPDATE SET shares = excluded.shares, needs_child = excluded.needs_child,
    needs_old = excluded.needs_old, needs_new = excluded.needs_new, child_backer_id = excluded.child_backer_id,
    old_backer_id = excluded.old_backer_id, new_backer_id = excluded.new_backer_id;

-- name: Concerning :many
SELECT sqlc.embed(a), c.name AS child_name, c.parent_id AS old_id, c.shares AS old_shares, c.made_by_parent,
    coalesce(p.name, '')::text AS parent_name, coalesce(was.name, '')::text AS old_name
FROM affiliations a JOIN organizations c ON c.id = a.org_id LEFT JOIN organizations p ON p.id = a.parent_id
LEFT JOIN organizations was ON was.id = c.parent_id
WHERE a.org_id = @org_id OR a.parent_id = @org_id OR (c.made_by_parent AND c.parent_id = @org_id) ORDER BY a.id;

-- name: OfChild :many
SELECT * FROM affiliations WHERE org_id = @org_id;

-- name: OrgsWithRequests :many
SELECT DISTINCT org_id FROM affiliations ORDER BY org_id;

-- name: Delete :exec
DELETE FROM public.affiliations WHERE org_id = @org_id AND id = @id;

-- name: DeleteOfChild :exec
DELETE FROM public.affiliations WHERE org_id = @org_id;
