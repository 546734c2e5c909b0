-- name: Birthdate :one
SELECT birthdate FROM people WHERE org_id = @org_id AND id = @id;

-- name: Link :exec
UPDATE public.people SET account_id = @account_id WHERE org_id = @org_id AND id = @id;
