-- name: Note :exec
INSERT INTO public.stored_files (key, stored_at) VALUES (@key, @stored_at);

-- name: Forget :exec
DELETE FROM public.stored_files WHERE key = @key;

-- name: StoredBefore :many
SELECT key FROM stored_files WHERE key > @after AND stored_at < @before ORDER BY key LIMIT @most;

-- name: EarlierFiles :one
SELECT * FROM earlier_files;

-- name: ForgetEarlierFiles :exec
DELETE FROM public.earlier_files;
