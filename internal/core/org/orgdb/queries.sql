-- name: Kinds :many
SELECT * FROM org_kinds ORDER BY position;

-- name: SlugTaken :one
SELECT count(*) FROM organizations WHERE slug = @slug;

-- name: Insert :exec
INSERT INTO public.organizations (id, slug, name, kind, city, state, time_zone, contact_email, contact_phone, created_at)
VALUES (@id, @slug, @name, @kind, @city, @state, @time_zone, @contact_email, @contact_phone, @created_at);

-- name: InsertTreeRow :exec
INSERT INTO public.org_tree (ancestor_id, org_id, depth, shared) VALUES (@ancestor_id, @org_id, @depth, @shared);

-- name: Get :one
SELECT * FROM organizations WHERE id = @id;

-- name: BySlug :one
SELECT * FROM organizations WHERE slug = @slug;

-- name: Update :exec
UPDATE public.organizations SET name = @name, city = @city, state = @state, time_zone = @time_zone,
    contact_email = @contact_email, contact_phone = @contact_phone
WHERE id = @id;
