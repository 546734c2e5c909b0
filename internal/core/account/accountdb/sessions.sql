-- name: InsertSession :exec
INSERT INTO public.sessions (id, account_id, token_hash, kind, label, created_at, last_seen_at, expires_at)
VALUES (@id, @account_id, @token_hash, @kind, @label, @now, @now, @expires_at);

-- name: SessionByToken :one
SELECT s.id AS session_id, s.kind, s.created_at, s.last_seen_at, sqlc.embed(a)
FROM sessions s JOIN accounts a ON a.id = s.account_id
WHERE s.token_hash = @token_hash AND s.expires_at > @now AND (s.kind = 'token' OR s.last_seen_at > @idle_since);

-- name: TouchSession :exec
UPDATE public.sessions SET last_seen_at = @now WHERE account_id = @account_id AND id = @id;

-- name: ListSessions :many
SELECT id, kind, label, created_at, last_seen_at, expires_at FROM sessions
WHERE account_id = @account_id AND kind <> 'challenge' AND expires_at > @now
    AND (kind = 'token' OR last_seen_at > @idle_since) ORDER BY id DESC;

-- name: DeleteSession :one
DELETE FROM public.sessions WHERE account_id = @account_id AND id = @id RETURNING kind, label;

-- name: DeleteOtherSessions :exec
DELETE FROM public.sessions WHERE account_id = @account_id AND id <> @keep;

-- name: DeleteOtherSignIns :exec
DELETE FROM public.sessions WHERE account_id = @account_id AND id <> @keep AND kind <> 'token';

-- name: TrimSessions :exec
DELETE FROM public.sessions WHERE sessions.account_id = @account_id AND sessions.kind <> 'token'
    AND sessions.id NOT IN (
    SELECT kept.id FROM sessions kept WHERE kept.account_id = @account_id AND kept.kind <> 'token'
    ORDER BY kept.last_seen_at DESC LIMIT @keep
);

-- name: SweepSessions :exec
DELETE FROM public.sessions WHERE expires_at <= @now;

-- name: InsertLink :exec
INSERT INTO public.email_links (token_hash, account_id, purpose, email, expires_at)
VALUES (@token_hash, @account_id, @purpose, @email, @expires_at);

-- name: GetLink :one
SELECT account_id, email FROM email_links WHERE token_hash = @token_hash AND purpose = @purpose AND expires_at > @now;

-- name: SpendLink :execrows
DELETE FROM public.email_links WHERE token_hash = @token_hash;

-- name: DeleteLinks :exec
DELETE FROM public.email_links WHERE account_id = @account_id AND purpose <> @spared;

-- name: DeleteLinksFor :exec
DELETE FROM public.email_links WHERE account_id = @account_id AND purpose = @purpose;

-- name: SweepLinks :exec
DELETE FROM public.email_links WHERE expires_at <= @now;
