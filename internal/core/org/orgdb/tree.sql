-- name: InsertOwnTreeRow :exec
INSERT INTO public.org_tree (ancestor_id, org_id, depth, shared) VALUES (@id, @id, 0, @shared);

-- name: SetParent :exec
UPDATE public.organizations SET parent_id = @parent_id, shares = @shares WHERE id = @id;

-- name: Graft :exec
INSERT INTO public.org_tree (ancestor_id, org_id, depth, shared)
SELECT above.ancestor_id, below.org_id, above.depth + below.depth + 1,
    CASE WHEN above.shared <= below.shared AND above.shared <= @shares::integer THEN above.shared
        WHEN below.shared <= @shares::integer THEN below.shared ELSE @shares::integer END
FROM org_tree above, org_tree below WHERE above.org_id = @parent_id AND below.ancestor_id = @id;
