-- name: Dismissed :many
SELECT person_id, other_id FROM distinct_pairs WHERE org_id = @org_id;

-- name: Dismiss :exec
INSERT INTO public.distinct_pairs (org_id, person_id, other_id) VALUES (@org_id, @person_id, @other_id)
ON CONFLICT DO NOTHING;
