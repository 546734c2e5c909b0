-- name: Ages :many
SELECT id, first_name, last_name, account_id, birthdate, child FROM people
WHERE org_id = @org_id AND ended_at IS NULL AND id = ANY(string_to_array(@ids::text, ',')::uuid[]);

-- These two read the stored links, which stay for a while after a child has turned 18.
-- name: LinksOfChildren :many
SELECT g.child_id, g.guardian_id, p.account_id
FROM guardianships g JOIN people p ON p.org_id = g.org_id AND p.id = g.guardian_id
WHERE g.org_id = @org_id AND g.child_id = ANY(string_to_array(@children::text, ',')::uuid[])
ORDER BY g.child_id, g.guardian_id;

-- name: AddGuardianships :exec
INSERT INTO public.guardianships (org_id, child_id, guardian_id)
SELECT @org_id::uuid, (r.value->>0)::uuid, (r.value->>1)::uuid FROM json_each((@batch::text)::json) r WHERE TRUE
ON CONFLICT DO NOTHING;

-- name: DeleteGuardianship :execrows
DELETE FROM public.guardianships WHERE org_id = @org_id AND child_id = @child_id AND guardian_id = @guardian_id;

-- name: DeleteGuardianshipsOf :exec
DELETE FROM public.guardianships WHERE org_id = @org_id AND (child_id = @id OR guardian_id = @id);

-- name: Removals :many
SELECT r.child_id, r.id, r.guardian_id, r.holder_id, r.removed_at,
    coalesce(p.first_name, '')::text AS first_name, coalesce(p.last_name, '')::text AS last_name
FROM removed_guardians r LEFT JOIN people p ON p.org_id = r.org_id AND p.id = r.guardian_id
WHERE r.org_id = @org_id AND r.child_id = ANY(string_to_array(@children::text, ',')::uuid[])
ORDER BY r.removed_at, r.id;

-- name: ChildrenWithRemovals :many
SELECT DISTINCT child_id FROM removed_guardians WHERE org_id = @org_id;

-- name: AddRemoval :exec
INSERT INTO public.removed_guardians (org_id, child_id, id, guardian_id, holder_id, removed_at)
VALUES (@org_id, @child_id, @id, @guardian_id, @holder_id, @removed_at);

-- name: DeleteRemoval :exec
DELETE FROM public.removed_guardians WHERE org_id = @org_id AND child_id = @child_id AND id = @id;

-- name: ClaimRemovals :exec
UPDATE public.removed_guardians SET holder_id = @account_id
WHERE org_id = @org_id AND guardian_id = @guardian_id::uuid AND holder_id IS NULL;

-- This goes before a person's guardianships are deleted, whichever side of them they are on.
-- name: RememberGuardians :exec
INSERT INTO public.past_guardians (org_id, child_id, holder_id)
SELECT g.org_id, g.child_id, p.account_id
FROM guardianships g JOIN people p ON p.org_id = g.org_id AND p.id = g.guardian_id
WHERE g.org_id = @org_id AND (g.child_id = @id OR g.guardian_id = @id) AND p.account_id IS NOT NULL
ON CONFLICT DO NOTHING;

-- name: AddPastGuardian :exec
INSERT INTO public.past_guardians (org_id, child_id, holder_id) VALUES (@org_id, @child_id, @holder_id)
ON CONFLICT DO NOTHING;

-- name: EverGuardians :many
SELECT past.holder_id FROM past_guardians past
WHERE past.org_id = @org_id AND past.child_id = ANY(string_to_array(@children::text, ',')::uuid[])
UNION SELECT r.holder_id FROM removed_guardians r
WHERE r.org_id = @org_id AND r.child_id = ANY(string_to_array(@children::text, ',')::uuid[])
    AND r.holder_id IS NOT NULL
UNION SELECT p.account_id FROM guardianships g JOIN people p ON p.org_id = g.org_id AND p.id = g.guardian_id
WHERE g.org_id = @org_id AND g.child_id = ANY(string_to_array(@children::text, ',')::uuid[])
    AND p.account_id IS NOT NULL;

-- name: EverChildren :many
SELECT past.child_id FROM past_guardians past WHERE past.org_id = @org_id AND past.holder_id = @account_id::uuid
UNION SELECT r.child_id FROM removed_guardians r WHERE r.org_id = @org_id AND r.holder_id = @account_id::uuid
UNION SELECT g.child_id FROM people p JOIN guardianships g ON g.org_id = p.org_id AND g.guardian_id = p.id
WHERE p.org_id = @org_id AND p.account_id = @account_id::uuid;
