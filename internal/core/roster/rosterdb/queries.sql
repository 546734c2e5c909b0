-- name: Insert :exec
INSERT INTO public.people (org_id, id, account_id, first_name, last_name, email, email_verified, phone, birthdate, sort_name, search_text, joined_at)
VALUES (@org_id, @id, @account_id, @first_name, @last_name, @email, @email_verified, @phone, @birthdate, @sort_name, @search_text, @joined_at);

-- name: Update :exec
UPDATE public.people SET account_id = @account_id, first_name = @first_name, last_name = @last_name, email = @email,
    email_verified = @email_verified, phone = @phone, birthdate = @birthdate, sort_name = @sort_name, search_text = @search_text,
    joined_at = @joined_at, ended_at = @ended_at
WHERE org_id = @org_id AND id = @id;

-- name: Get :one
SELECT * FROM people WHERE org_id = @org_id AND id = @id AND ended_at IS NULL;

-- name: ByAccount :one
SELECT * FROM people WHERE org_id = @org_id AND account_id = @account_id::uuid;

-- name: AllOfAccount :many
SELECT * FROM people WHERE account_id = @account_id::uuid AND ended_at IS NULL;

-- name: Count :one
SELECT count(*) FROM people WHERE org_id = @org_id AND ended_at IS NULL;

-- name: List :many
SELECT * FROM people
WHERE org_id = @org_id AND ended_at IS NULL AND (sort_name, id) > (@after_key::text, @after_id::uuid)
    AND search_text LIKE @like0 AND search_text LIKE @like1 AND search_text LIKE @like2 AND search_text LIKE @like3
ORDER BY sort_name, id LIMIT @fetch_rows;

-- name: GrantsOfPage :many
SELECT g.person_id, g.role_id FROM grants g
WHERE g.org_id = @org_id AND g.person_id = ANY(string_to_array(@people::text, ',')::uuid[]);
