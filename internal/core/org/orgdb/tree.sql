-- name: InsertOwnTreeRow :exec
INSERT INTO public.org_tree (ancestor_id, org_id, depth, shared) VALUES (@id, @id, 0, @shared);

-- name: SetParent :exec
UPDATE public.organizations SET parent_id = @parent_id, shares = @shares, made_by_parent = @made_by_parent
WHERE id = @id;

-- name: Graft :exec
INSERT INTO public.org_tree (ancestor_id, org_id, depth, shared)
SELECT above.ancestor_id, below.org_id, above.depth + below.depth + 1,
    CASE WHEN above.shared <= below.shared AND above.shared <= @shares::integer THEN above.shared
        WHEN below.shared <= @shares::integer THEN below.shared ELSE @shares::integer END
FROM org_tree above, org_tree below WHERE above.org_id = @parent_id AND below.ancestor_id = @id;

-- name: Prune :exec
DELETE FROM public.org_tree
WHERE org_tree.org_id IN (SELECT below.org_id FROM org_tree below WHERE below.ancestor_id = @id)
    AND org_tree.ancestor_id IN (SELECT above.ancestor_id FROM org_tree above
        WHERE above.org_id = @id AND above.depth > 0);

-- name: Fit :one
SELECT
    (SELECT count(*) FROM org_tree t WHERE t.ancestor_id = @id AND t.org_id = @parent_id) AS loops,
    (SELECT count(*) FROM org_tree t WHERE t.org_id = @parent_id) AS levels_above,
    (SELECT count(DISTINCT t.depth) FROM org_tree t WHERE t.ancestor_id = @id) AS levels_below,
    (SELECT count(*) FROM organizations o WHERE o.parent_id = @parent_id AND o.id <> @id) AS siblings;

-- name: PlanOf :one
SELECT p.*, o.name AS set_on FROM org_tree t JOIN organizations o ON o.id = t.ancestor_id
JOIN plans p ON p.id = o.plan_id
WHERE t.org_id = @org_id ORDER BY t.depth LIMIT 1;
