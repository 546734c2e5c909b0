-- name: Insert :exec
INSERT INTO public.memories (org_id, id, person_id, body, files, status, reason, created_at) VALUES (@org_id, @id, @person_id, @body, @files, @status, '', @created_at);

-- The one rule for who sees a memory: anyone once approved; else its author's household, and moderators.
-- name: Visible :many
SELECT sqlc.embed(m), p.first_name, p.last_name FROM memories m JOIN people p ON p.org_id = m.org_id AND p.id = m.person_id
WHERE m.org_id = @org_id AND m.id < @before AND (@any_id::boolean OR m.id = @id) AND (@status::text = '' OR m.status = @status::text)
    AND (m.status = 'approved' OR @moderator::boolean OR m.person_id = ANY(string_to_array(@household::text, ',')::uuid[]))
ORDER BY m.id DESC LIMIT @fetch_rows;

-- name: Judge :exec
UPDATE public.memories SET status = @status, reason = @reason WHERE org_id = @org_id AND id = @id;

-- name: Delete :exec
DELETE FROM public.memories WHERE org_id = @org_id AND id = @id;

-- name: AllFiles :many
SELECT files FROM memories WHERE org_id = @org_id;
