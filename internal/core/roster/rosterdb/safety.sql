-- name: MinorsBirthdate :one
SELECT birthdate FROM minor_accounts WHERE account_id = @account_id;

-- name: ClaimClearances :exec
UPDATE public.clearances SET holder_id = @account_id WHERE org_id = @org_id AND person_id = @person_id::uuid;

-- A consent to a sign-in lasts only while its giver is the child's guardian.
-- name: SignInConsents :one
SELECT count(CASE WHEN c.given_at IS NOT NULL AND c.revoked_at IS NULL
    AND g.child_id IS NOT NULL THEN 1 END) AS standing, count(c.revoked_at) AS withdrawn
FROM consents c LEFT JOIN guardianships g ON g.org_id = c.org_id AND g.child_id = c.child_id
    AND g.guardian_id = c.guardian_id
WHERE c.org_id = @org_id AND c.child_id = @child_id AND c.kind = 'sign_in';

-- name: DropClearances :exec
DELETE FROM public.clearances WHERE org_id = @org_id AND person_id = @person_id::uuid;
