-- name: Insert :exec
INSERT INTO public.accounts (id, email, name, password_hash, email_verified, resume_path, search_text, created_at)
VALUES (@id, @email, @name, @password_hash, @email_verified, @resume_path, @search_text, @created_at);

-- name: Get :one
SELECT * FROM accounts WHERE id = @id;

-- name: ByEmail :one
SELECT * FROM accounts WHERE email = @email;

-- name: SetPassword :exec
UPDATE public.accounts SET password_hash = @password_hash WHERE id = @id;

-- name: SetVerified :exec
UPDATE public.accounts SET email_verified = TRUE, resume_path = '' WHERE id = @id;

-- name: Delete :exec
DELETE FROM public.accounts WHERE id = @id;

-- name: CountPeople :one
SELECT count(*) FROM people WHERE account_id = @account_id::uuid;

-- name: InsertEvent :exec
INSERT INTO public.account_events (account_id, id, action, summary, wording, created_at)
VALUES (@account_id, @id, @action, @summary, @wording, @created_at);

-- name: RecentEvents :many
SELECT action, summary, wording, created_at FROM account_events WHERE account_id = @account_id ORDER BY id DESC
LIMIT 20;

-- name: MakePlatformAdmin :exec
UPDATE public.accounts SET platform_admin = TRUE WHERE id = @id;

-- name: InsertClaim :exec
INSERT INTO public.admin_claims (token_hash, expires_at) VALUES (@token_hash, @expires_at);

-- name: CountClaim :one
SELECT count(*) FROM admin_claims WHERE token_hash = @token_hash AND expires_at > @now;

-- name: DeleteClaims :many
DELETE FROM public.admin_claims RETURNING token_hash, expires_at;

-- name: SetProfile :exec
UPDATE public.accounts SET name = @name, phone = @phone, details = @details WHERE id = @id;

-- name: SetPhoto :exec
UPDATE public.accounts SET photo = @photo, photo_source = @photo_source WHERE id = @id;

-- name: SetEmail :exec
UPDATE public.accounts SET email = @email, email_verified = TRUE, resume_path = '' WHERE id = @id;

-- name: PlatformAdmins :many
SELECT id FROM accounts WHERE platform_admin;

-- name: SetSearchText :exec
UPDATE public.accounts SET search_text = @search_text WHERE id = @id;

-- name: SetPrimary :exec
UPDATE public.accounts SET primary_org_id = @org_id WHERE id = @id;
