-- name: InsertRequest :exec
INSERT INTO public.join_requests (org_id, id, account_id, name, email, email_verified, phone, message, answers, search_text, status, created_at)
VALUES (@org_id, @id, @account_id, @name, @email, @email_verified, @phone, @message, @answers, @search_text, 'pending', @created_at);

-- name: GetRequest :one
SELECT * FROM join_requests WHERE org_id = @org_id AND id = @id;

-- name: PendingOfAccount :many
SELECT org_id, id FROM join_requests WHERE account_id = @account_id AND status = 'pending';

-- name: RequestsOfAccount :many
SELECT sqlc.embed(r), o.slug, o.name AS org_name, o.kind, o.city, o.state
FROM join_requests r JOIN organizations o ON o.id = r.org_id
WHERE r.account_id = @account_id ORDER BY r.status = 'pending' DESC, r.id DESC LIMIT 50;

-- name: ListPending :many
SELECT * FROM join_requests
WHERE org_id = @org_id AND status = 'pending' AND id > @after
    AND search_text LIKE @like0 AND search_text LIKE @like1 AND search_text LIKE @like2 AND search_text LIKE @like3
ORDER BY id LIMIT @fetch_rows;

-- name: CountPending :one
SELECT count(*) FROM join_requests WHERE org_id = @org_id AND status = 'pending';

-- name: CloseRequest :exec
UPDATE public.join_requests SET status = @status, reason = @reason, decided_by = @decided_by, decided_at = @decided_at::timestamptz
WHERE org_id = @org_id AND id = @id;

-- name: FollowAccount :exec
UPDATE public.join_requests SET name = @name, email = @email, email_verified = @email_verified, search_text = @search_text
WHERE account_id = @account_id AND status = 'pending';
