-- name: Link :exec
UPDATE public.people SET account_id = @account_id WHERE org_id = @org_id AND id = @id;

-- name: Records :many
SELECT org_id, id, ended_at FROM people WHERE account_id = @account_id::uuid;
