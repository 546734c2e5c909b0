-- name: Insert :exec
INSERT INTO public.outbox (
    id, account_id, org_id, to_email, to_name, reply_to, unsubscribe_url, subject, text_body, html_body,
    search_text, mentions, status, created_at
) VALUES (
    @id, @account_id, @org_id, @to_email, @to_name, @reply_to, @unsubscribe_url, @subject, @text_body, @html_body,
    @search_text, @mentions, @status, @created_at
);

-- name: GetQueued :one
SELECT id, to_email, to_name, reply_to, unsubscribe_url, subject, text_body, html_body FROM outbox
WHERE id = @id AND status = 'queued';

-- name: NoteError :exec
UPDATE public.outbox SET last_error = @last_error WHERE id = @id;

-- name: Finish :exec
UPDATE public.outbox SET status = @status, last_error = @last_error, text_body = '', html_body = '' WHERE id = @id;

-- name: List :many
SELECT id, to_email, subject, text_body, status, last_error, created_at FROM outbox
WHERE id < @before AND search_text LIKE @like0 AND search_text LIKE @like1 AND search_text LIKE @like2
    AND search_text LIKE @like3
ORDER BY id DESC LIMIT @fetch_rows;

-- name: Sweep :exec
DELETE FROM public.outbox WHERE created_at < @before AND status <> 'queued';
