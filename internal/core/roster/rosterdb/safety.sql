-- name: MinorsBirthdate :one
SELECT birthdate FROM minor_accounts WHERE account_id = @account_id;

-- name: ClaimClearances :exec
UPDATE public.clearances SET holder_id = @account_id WHERE org_id = @org_id AND person_id = @person_id::uuid;

-- A consent to a sign-in lasts only while its giver is the child's guardian.
-- name: SignInConsents :one
SELECT count(CASE WHEN c.given_at IS NOT NULL AND c.revoked_at IS NULL AND g.child_id IS NOT NULL THEN 1 END) AS standing, count(c.revoked_at) AS withdrawn
FROM consents c LEFT JOIN guardianships g ON g.org_id = c.org_id AND g.child_id = c.child_id AND g.guardian_id = c.guardian_id
WHERE c.org_id = @org_id AND c.child_id = @child_id AND c.kind = 'sign_in';

-- name: Look :exec
INSERT INTO public.looks (org_id, child_id, id, viewer_id, viewer_name, viewer_role, what, created_at)
SELECT p.org_id, p.id, @id::uuid, @viewer_id::uuid, @viewer_name::text, @viewer_role::text, @what::text, @now::timestamptz FROM people p
WHERE p.org_id = @org_id AND p.id = ANY(string_to_array(@people::text, ',')::uuid[]) AND p.id <> @self::uuid
    AND (CASE WHEN p.birthdate = '' THEN p.child ELSE p.birthdate > @adults_born_by::text END)
    AND NOT EXISTS (SELECT 1 FROM looks l WHERE l.org_id = p.org_id AND l.child_id = p.id AND l.viewer_id = @viewer_id::uuid AND l.what = @what::text AND l.created_at > @since::timestamptz);

-- name: Mentioning :many
SELECT * FROM people WHERE org_id = @org_id AND replace(contacts || details, @text::text, '') <> contacts || details;

-- name: DropClearances :exec
DELETE FROM public.clearances WHERE org_id = @org_id AND person_id = @person_id::uuid;
