-- name: Insert :exec
INSERT INTO public.notifications (
    id, account_id, org_id, topic, title, body, action, wording, quote, path, search_text, created_at
) VALUES (@id, @account_id, @org_id, @topic, '', '', '', @wording, @quote, @path, @search_text, @created_at);

-- name: Claim :one
UPDATE public.notifications SET dispatched = TRUE WHERE id = @id AND NOT dispatched RETURNING *;

-- name: Recipient :one
SELECT name, email, disabled FROM accounts WHERE id = @id;

-- name: List :many
SELECT * FROM notifications
WHERE account_id = @account_id AND id < @before
    AND search_text LIKE @like0 AND search_text LIKE @like1 AND search_text LIKE @like2 AND search_text LIKE @like3
ORDER BY id DESC LIMIT @fetch_rows;

-- This gives the names of those people and accounts who share a roster with the reader. It leaves
-- out a child whom the reader was removed from.
-- name: Fellows :many
WITH named AS (
    SELECT p.id AS named_id, p.org_id, p.id, r.id AS reader_id
    FROM people r JOIN people p ON p.org_id = r.org_id
    WHERE r.account_id = @reader::uuid AND r.ended_at IS NULL AND p.id = ANY(string_to_array(@ids::text, ',')::uuid[])
    UNION ALL SELECT p.account_id, p.org_id, p.id, r.id
    FROM people r JOIN people p ON p.org_id = r.org_id
    WHERE r.account_id = @reader::uuid AND r.ended_at IS NULL
        AND p.account_id = ANY(string_to_array(@ids::text, ',')::uuid[])
    UNION ALL SELECT f.former_id, f.org_id, f.person_id, r.id
    FROM people r JOIN former_ids f ON f.org_id = r.org_id
    WHERE r.account_id = @reader::uuid AND r.ended_at IS NULL
        AND f.former_id = ANY(string_to_array(@ids::text, ',')::uuid[])
)
SELECT n.named_id, p.org_id, p.first_name, p.last_name FROM named n JOIN people p ON p.org_id = n.org_id AND p.id = n.id
WHERE p.ended_at IS NULL AND NOT EXISTS (
    SELECT 1 FROM removed_guardians g WHERE g.org_id = p.org_id AND g.child_id = p.id
        AND (g.guardian_id = n.reader_id OR g.holder_id = @reader::uuid)
);

-- name: CountUnread :one
SELECT count(*) FROM notifications WHERE account_id = @account_id AND unread;

-- name: MarkRead :one
UPDATE public.notifications SET unread = FALSE WHERE account_id = @account_id AND id = @id RETURNING path;

-- name: MarkAllRead :exec
UPDATE public.notifications SET unread = FALSE WHERE account_id = @account_id AND unread;

-- name: Preferences :many
SELECT topic, by_email, by_text FROM notification_preferences WHERE account_id = @account_id;

-- name: SetPreference :exec
INSERT INTO public.notification_preferences (account_id, topic, by_email, by_text)
VALUES (@account_id, @topic, @by_email, @by_text)
ON CONFLICT (account_id, topic) DO UPDATE SET by_email = excluded.by_email, by_text = excluded.by_text;

-- name: GetNumber :one
SELECT * FROM text_numbers WHERE account_id = @account_id;

-- name: SetNumber :exec
INSERT INTO public.text_numbers (account_id, phone, status, code_hash, code_expires_at, problem)
VALUES (@account_id, @phone, @status, @code_hash, @code_expires_at, '')
ON CONFLICT (account_id) DO UPDATE SET phone = excluded.phone, status = excluded.status, code_hash = excluded.code_hash,
    code_expires_at = excluded.code_expires_at, problem = '';

-- name: StopNumber :exec
UPDATE public.text_numbers SET status = 'off', problem = @problem WHERE account_id = @account_id AND phone = @phone;

-- name: DeleteNumber :exec
DELETE FROM public.text_numbers WHERE account_id = @account_id;

-- name: InsertText :exec
INSERT INTO public.texts (account_id, id, phone, body, mentions, created_at)
VALUES (@account_id, @id, @phone, @body, @mentions, @created_at);

-- name: WaitingText :one
SELECT t.phone, t.body FROM texts t JOIN text_numbers n ON n.account_id = t.account_id AND n.phone = t.phone
WHERE t.account_id = @account_id AND t.id = @id AND n.status <> 'off' AND t.created_at > @fresh_since;

-- name: DeleteText :exec
DELETE FROM public.texts WHERE account_id = @account_id AND id = @id;

-- name: MarkPageRead :exec
UPDATE public.notifications SET unread = FALSE WHERE org_id = @org_id::uuid AND path = @path AND unread;
