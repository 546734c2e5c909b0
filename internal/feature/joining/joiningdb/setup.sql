-- name: SetCode :exec
INSERT INTO public.join_codes (org_id, code, enabled) VALUES (@org_id, @code, TRUE)
ON CONFLICT (org_id) DO UPDATE SET code = excluded.code, enabled = TRUE;

-- name: GetCode :one
SELECT code, enabled FROM join_codes WHERE org_id = @org_id;

-- name: EnableCode :execrows
UPDATE public.join_codes SET enabled = @enabled WHERE org_id = @org_id AND enabled <> @enabled;

-- name: OrgOfCode :one
SELECT org_id FROM join_codes WHERE code = @code AND enabled;

-- name: ListQuestions :many
SELECT * FROM signup_questions WHERE org_id = @org_id ORDER BY position, id;

-- name: SaveQuestion :exec
INSERT INTO public.signup_questions (org_id, id, label, kind, choices, required, position)
VALUES (@org_id, @id, @label, @kind, @choices, @required, @position)
ON CONFLICT (org_id, id) DO UPDATE SET label = excluded.label, kind = excluded.kind, choices = excluded.choices,
    required = excluded.required, position = excluded.position;

-- name: DeleteQuestion :exec
DELETE FROM public.signup_questions WHERE org_id = @org_id AND id = @id;
