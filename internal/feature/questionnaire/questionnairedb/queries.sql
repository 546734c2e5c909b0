-- name: List :many
SELECT q.*, coalesce(g.name, '')::text AS group_name FROM questionnaires q
LEFT JOIN groups g ON g.org_id = q.org_id AND g.id = q.group_id
WHERE q.org_id = @org_id ORDER BY q.id DESC;

-- name: Save :exec
INSERT INTO public.questionnaires (org_id, id, title, intro, group_id, status, questions)
VALUES (@org_id, @id, @title, @intro, @group_id, @status, @questions)
ON CONFLICT (org_id, id) DO UPDATE SET title = excluded.title, intro = excluded.intro, group_id = excluded.group_id,
    status = excluded.status, questions = excluded.questions;

-- name: Delete :exec
DELETE FROM public.questionnaires WHERE org_id = @org_id AND id = @id;

-- name: Responses :many
SELECT person_id, answers, answered_at FROM responses WHERE org_id = @org_id AND questionnaire_id = @questionnaire_id;

-- name: ResponsesOfPeople :many
SELECT questionnaire_id, person_id, answers FROM responses
WHERE org_id = @org_id AND person_id = ANY(string_to_array(@people::text, ',')::uuid[]);

-- name: Respond :exec
INSERT INTO public.responses (org_id, questionnaire_id, person_id, answers, answered_at)
VALUES (@org_id, @questionnaire_id, @person_id, @answers, @answered_at)
ON CONFLICT (org_id, questionnaire_id, person_id) DO UPDATE
SET answers = excluded.answers, answered_at = excluded.answered_at;
