-- name: Insert :exec
INSERT INTO public.memories (org_id, id, person_id, body, files, status, reason, created_at)
VALUES (@org_id, @id, @person_id, @body, @files, @status, '', @created_at);

-- This is the one rule for who sees a memory. Its author's household and moderators always do. Once it is approved,
-- every member does, unless it is a child's with no signed form. Someone counts as a child until their guardians are
-- unlinked, so that turning 18 does not show what they had not shared.
-- name: Visible :many
SELECT * FROM (
    SELECT m.id, m.person_id, m.body, m.files, m.status, m.reason, m.created_at, p.first_name, p.last_name,
        ((CASE WHEN p.birthdate = '' THEN p.child ELSE p.birthdate > @adults_born_by::text END)
            OR EXISTS (SELECT 1 FROM guardianships g
                WHERE g.org_id = m.org_id AND g.child_id = m.person_id))::boolean AS by_child,
        EXISTS (SELECT 1 FROM consents c
            JOIN guardianships giver ON giver.org_id = c.org_id AND giver.child_id = c.child_id
                AND giver.guardian_id = c.guardian_id
            WHERE c.org_id = m.org_id AND c.child_id = m.person_id AND c.kind = 'sharing'
                AND c.revoked_at IS NULL) AS consented
    FROM memories m JOIN people p ON p.org_id = m.org_id AND p.id = m.person_id
    WHERE m.org_id = @org_id AND m.id < @before AND (@any_id::boolean OR m.id = @id)
        AND (@status::text = '' OR m.status = @status::text)
) v
WHERE @moderator::boolean OR v.person_id = ANY(string_to_array(@household::text, ',')::uuid[])
    OR (v.status = 'approved' AND (NOT v.by_child OR (v.consented AND @cleared::boolean)))
ORDER BY v.id DESC LIMIT @fetch_rows;

-- name: Judge :exec
UPDATE public.memories SET status = @status, reason = @reason WHERE org_id = @org_id AND id = @id;

-- name: Delete :exec
DELETE FROM public.memories WHERE org_id = @org_id AND id = @id;
