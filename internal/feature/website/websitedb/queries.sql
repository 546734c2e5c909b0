-- name: Site :one
SELECT * FROM sites WHERE org_id = @org_id;

-- name: SaveAbout :exec
INSERT INTO public.sites (org_id, description, website) VALUES (@org_id, @description, @website)
ON CONFLICT (org_id) DO UPDATE SET description = excluded.description, website = excluded.website;

-- name: HideChecklist :exec
INSERT INTO public.sites (org_id, checklist_hidden) VALUES (@org_id, TRUE) ON CONFLICT (org_id) DO UPDATE
SET checklist_hidden = TRUE;

-- name: StarterContent :many
SELECT * FROM starter_content WHERE kind = @kind ORDER BY shelf, title;

-- name: Progress :one
SELECT (SELECT count(*) FROM org_tree t JOIN brands b ON b.org_id = t.ancestor_id
    WHERE t.org_id = @org_id::uuid) AS brands,
    (SELECT count(*) FROM trips t WHERE t.org_id = @org_id::uuid) AS trips,
    (SELECT count(*) FROM invitations i WHERE i.org_id = @org_id::uuid) AS invitations,
    (SELECT count(*) FROM join_requests r WHERE r.org_id = @org_id::uuid) AS requests,
    (SELECT count(*) FROM events e WHERE e.org_id = @org_id::uuid AND e.sample) AS sample_events,
    (SELECT count(*) FROM library_items l WHERE l.org_id = @org_id::uuid AND l.sample) AS sample_items;
