-- name: Look :exec
INSERT INTO public.looks (org_id, child_id, id, viewer_id, viewer_name, viewer_role, what, wording, created_at)
SELECT p.org_id, p.id, @id::uuid, @viewer_id::uuid, @viewer_name::text, @viewer_role::text, '', @wording::text,
    @now::timestamptz
FROM people p
WHERE p.org_id = @org_id AND p.id = ANY(string_to_array(@people::text, ',')::uuid[]) AND p.id <> @self::uuid
    AND (CASE WHEN p.birthdate = '' THEN p.child ELSE p.birthdate > @adults_born_by::text END)
    AND NOT EXISTS (
        SELECT 1 FROM looks l WHERE l.org_id = p.org_id AND l.child_id = p.id AND l.viewer_id = @viewer_id::uuid
            AND l.wording = @wording::text AND l.created_at > @since::timestamptz
    );

-- name: RememberFormerID :exec
INSERT INTO public.former_ids (org_id, former_id, person_id) VALUES (@org_id, @former_id, @person_id)
ON CONFLICT (org_id, former_id) DO UPDATE SET person_id = excluded.person_id;
