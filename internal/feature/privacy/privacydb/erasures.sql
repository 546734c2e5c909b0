-- name: Answers :many
SELECT child_id, guardian_id, answer, created_at FROM erasure_answers
WHERE org_id = @org_id AND child_id = ANY(string_to_array(@children::text, ',')::uuid[]);

-- name: SaveAnswer :exec
INSERT INTO public.erasure_answers (org_id, child_id, guardian_id, answer, created_at)
VALUES (@org_id, @child_id, @guardian_id, @answer, @created_at)
ON CONFLICT (org_id, child_id, guardian_id) DO UPDATE SET answer = excluded.answer, created_at = excluded.created_at;

-- An objection outlasts the request, so that asking again cannot wear it down.
-- name: CloseRequest :exec
DELETE FROM public.erasure_answers WHERE org_id = @org_id AND child_id = @child_id AND answer <> 'objected';

-- name: ChildrenAskedFor :many
SELECT DISTINCT child_id FROM erasure_answers WHERE org_id = @org_id AND answer = 'agreed' ORDER BY child_id;

-- name: OrgsWithRequests :many
SELECT DISTINCT org_id FROM erasure_answers WHERE answer = 'agreed' ORDER BY org_id;

-- name: Contested :many
SELECT DISTINCT asked.child_id FROM erasure_answers asked
JOIN guardianships asker ON asker.org_id = asked.org_id AND asker.child_id = asked.child_id
    AND asker.guardian_id = asked.guardian_id
JOIN erasure_answers objection ON objection.org_id = asked.org_id AND objection.child_id = asked.child_id
JOIN guardianships objector ON objector.org_id = objection.org_id AND objector.child_id = objection.child_id
    AND objector.guardian_id = objection.guardian_id
WHERE asked.org_id = @org_id AND asked.answer = 'agreed' AND objection.answer = 'objected';

-- name: AwaitingAnswerOf :many
SELECT child_id FROM erasure_answers WHERE org_id = @org_id AND guardian_id = @guardian_id AND answer = 'told'
ORDER BY created_at;
