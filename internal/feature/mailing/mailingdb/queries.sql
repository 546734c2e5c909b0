-- name: Insert :exec
INSERT INTO public.mailings (org_id, id, group_id, sender_id, sender_name, subject, body, recipients, search_text,
    created_at)
VALUES (@org_id, @id, @group_id, @sender_id, @sender_name, @subject, @body, @recipients, @search_text, @created_at);

-- name: List :many
SELECT m.id, coalesce(g.name, '')::text AS group_name, m.sender_name, m.subject, m.body, m.recipients, m.created_at
FROM mailings m LEFT JOIN groups g ON g.org_id = m.org_id AND g.id = m.group_id
WHERE m.org_id = @org_id AND m.id < @before AND (@everyones::boolean OR m.sender_id = @sender_id)
    AND m.search_text LIKE @like0 AND m.search_text LIKE @like1 AND m.search_text LIKE @like2
        AND m.search_text LIKE @like3
ORDER BY m.id DESC LIMIT @fetch_rows;

-- name: Unsubscribed :many
SELECT email FROM unsubscribes WHERE org_id = @org_id;

-- name: IsUnsubscribed :one
SELECT count(*) FROM unsubscribes WHERE org_id = @org_id AND email = @email;

-- name: Unsubscribe :exec
INSERT INTO public.unsubscribes (org_id, email) VALUES (@org_id, @email) ON CONFLICT DO NOTHING;

-- name: Resubscribe :exec
DELETE FROM public.unsubscribes WHERE org_id = @org_id AND email = @email;
