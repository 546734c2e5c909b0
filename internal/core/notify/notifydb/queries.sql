-- name: Insert :exec
INSERT INTO public.notifications (id, account_id, org_id, topic, title, body, quote, action, path, search_text, created_at)
VALUES (@id, @account_id, @org_id, @topic, @title, @body, @quote, @action, @path, @search_text, @created_at);

-- name: Claim :one
UPDATE public.notifications SET dispatched = TRUE WHERE id = @id AND NOT dispatched
RETURNING org_id, topic, title, body, quote, action, path;

-- name: Recipient :one
SELECT name, email, disabled FROM accounts WHERE id = @id;

-- name: List :many
SELECT id, topic, title, body, quote, action, path, unread, created_at FROM notifications
WHERE account_id = @account_id AND id < @before
    AND search_text LIKE @like0 AND search_text LIKE @like1 AND search_text LIKE @like2 AND search_text LIKE @like3
ORDER BY id DESC LIMIT @fetch_rows;

-- name: CountUnread :one
SELECT count(*) FROM notifications WHERE account_id = @account_id AND unread;

-- name: MarkRead :one
UPDATE public.notifications SET unread = FALSE WHERE account_id = @account_id AND id = @id RETURNING path;

-- name: MarkAllRead :exec
UPDATE public.notifications SET unread = FALSE WHERE account_id = @account_id AND unread;
