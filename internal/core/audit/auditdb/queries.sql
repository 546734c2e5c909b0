-- name: Insert :exec
INSERT INTO public.audit_entries (org_id, id, actor_id, actor_name, action, phrase, subject_id, subject_name, detail, search_text, created_at)
VALUES (@org_id, @id, @actor_id, @actor_name, @action, @phrase, @subject_id, @subject_name, @detail, @search_text, @created_at);

-- name: List :many
SELECT id, actor_name, action, phrase, subject_name, detail, created_at FROM audit_entries
WHERE org_id = @org_id AND id < @before
    AND search_text LIKE @like0 AND search_text LIKE @like1 AND search_text LIKE @like2 AND search_text LIKE @like3
ORDER BY id DESC LIMIT @fetch_rows;
