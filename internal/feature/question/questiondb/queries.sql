-- name: Insert :exec
INSERT INTO public.inquiries (org_id, id, person_id, name, email, body, created_at)
VALUES (@org_id, @id, @person_id, @name, @email, @body, @created_at);

-- name: Find :many
SELECT * FROM inquiries
WHERE org_id = @org_id AND id < @before AND (@any_id::boolean OR id = @id) AND (NOT @unanswered::boolean OR answer = '')
    AND (@everyone::boolean OR person_id = ANY(string_to_array(@household::text, ',')::uuid[]))
ORDER BY id DESC LIMIT @fetch_rows;

-- name: Answer :exec
UPDATE public.inquiries SET answer = @answer, answered_by = @answered_by, answerer_id = @answerer_id::uuid
WHERE org_id = @org_id AND id = @id;

-- name: Delete :exec
DELETE FROM public.inquiries WHERE org_id = @org_id AND id = @id;
