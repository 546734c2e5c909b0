-- name: Settings :one
SELECT content FROM safety_settings WHERE org_id = @org_id;

-- name: SaveSettings :exec
INSERT INTO public.safety_settings (org_id, content) VALUES (@org_id, @content) ON CONFLICT (org_id) DO UPDATE
SET content = excluded.content;

-- name: SaveType :exec
INSERT INTO public.clearance_types (org_id, id, name, roles, required_from, shared)
VALUES (@org_id, @id, @name, @roles, @required_from, @shared)
ON CONFLICT (org_id, id) DO UPDATE
SET name = excluded.name, roles = excluded.roles, required_from = excluded.required_from, shared = excluded.shared;

-- name: DeleteType :exec
DELETE FROM public.clearance_types WHERE org_id = @org_id AND id = @id;

-- name: DeleteRecordsOfType :exec
DELETE FROM public.clearances WHERE org_id = @org_id AND type_id = @type_id;

-- name: AddRecord :exec
INSERT INTO public.clearances (org_id, id, type_id, person_id, holder_id, completed_on, expires_on,
    recorded_by, recorder_id, shared)
VALUES (@org_id, @id, @type_id, @person_id, @holder_id, @completed_on, @expires_on, @recorded_by, @recorder_id, TRUE);

-- name: DeleteRecord :exec
DELETE FROM public.clearances WHERE org_id = @org_id AND id = @id;

-- This lists the adults' terms in the roles that could need a clearance.
-- name: Terms :many
SELECT p.org_id, p.id, p.account_id, p.first_name, p.last_name, g.starts_on, g.ends_on, r.id AS role_id, r.key,
    r.name AS role_name, r.permissions
FROM roles r JOIN grants g ON g.org_id = r.org_id AND g.role_id = r.id
JOIN people p ON p.org_id = g.org_id AND p.id = g.person_id
WHERE r.org_id = ANY(string_to_array(@orgs::text, ',')::uuid[])
    AND (@plain_too::boolean OR r.key NOT IN ('member', 'parent') OR r.permissions <> '')
    AND NOT (CASE WHEN p.birthdate = '' THEN p.child ELSE p.birthdate > @adults_born_by::text END)
ORDER BY p.sort_name, p.id, r.position;

-- name: Below :many
SELECT o.id, o.slug, o.name, o.sort_name, o.time_zone, t.shared FROM org_tree t JOIN organizations o ON o.id = t.org_id
WHERE t.ancestor_id = @org_id AND (o.sort_name, o.id) > (@after_key::text, @after_id::uuid)
    AND o.search_text LIKE @like0 AND o.search_text LIKE @like1 AND o.search_text LIKE @like2
        AND o.search_text LIKE @like3
ORDER BY o.sort_name, o.id LIMIT @fetch_rows;

-- name: Consents :many
SELECT * FROM consents WHERE org_id = @org_id AND child_id = @child_id ORDER BY id DESC;

-- name: AddConsent :exec
INSERT INTO public.consents (org_id, id, child_id, kind, guardian_id, guardian_name, wording, method, token_hash,
    signed_on, recorded_by, followed_up, created_at, given_at, revoked_by,
    recorder_id)
VALUES (@org_id, @id, @child_id, @kind, @guardian_id, @guardian_name, @wording, @method, @token_hash, @signed_on,
    @recorded_by, @followed_up, @created_at, @given_at, '',
    @recorder_id);

-- name: GiveConsent :exec
UPDATE public.consents SET given_at = @now::timestamptz, token_hash = '' WHERE org_id = @org_id AND id = @id;

-- name: DeleteUnconfirmed :exec
DELETE FROM public.consents WHERE org_id = @org_id AND child_id = @child_id AND token_hash <> '';

-- name: RevokeConsents :exec
UPDATE public.consents SET revoked_at = @now::timestamptz, revoked_by = @revoked_by, revoker_id = @revoker_id::uuid
WHERE org_id = @org_id AND child_id = @child_id AND kind = @kind AND revoked_at IS NULL;

-- name: AddWithdrawal :exec
INSERT INTO public.consents (org_id, id, child_id, kind, guardian_name, wording, method, token_hash, signed_on,
    recorded_by, followed_up, created_at, revoked_at, revoked_by)
VALUES (@org_id, @id, @child_id, @kind, '', '', 'refusal', '', '',
    '', TRUE, @revoked_at::timestamptz, @revoked_at::timestamptz, @revoked_by);

-- name: RevokeSuperseded :exec
UPDATE public.consents AS c SET revoked_at = @now::timestamptz, revoked_by = 'a withdrawal on their other record'
WHERE c.org_id = @org_id AND c.child_id = @child_id AND c.revoked_at IS NULL AND EXISTS (
    SELECT 1 FROM consents later
    WHERE later.org_id = c.org_id AND later.child_id = c.child_id AND later.kind = c.kind
        AND later.revoked_at > c.created_at
);

-- A consent lasts only while its giver is the child's guardian.
-- name: Sharing :many
SELECT DISTINCT c.child_id FROM consents c
JOIN guardianships g ON g.org_id = c.org_id AND g.child_id = c.child_id AND g.guardian_id = c.guardian_id
WHERE c.org_id = @org_id AND c.kind = 'sharing' AND c.revoked_at IS NULL;

-- name: ToFollowUp :many
SELECT * FROM consents WHERE org_id = @org_id AND NOT followed_up AND revoked_at IS NULL
    AND given_at <= @before::timestamptz;

-- name: MarkFollowedUp :exec
UPDATE public.consents SET followed_up = TRUE WHERE org_id = @org_id AND id = @id;

-- name: Looks :many
SELECT id, viewer_id, viewer_name, viewer_role, what, wording, created_at FROM looks
WHERE org_id = @org_id AND child_id = @child_id AND id < @before ORDER BY id DESC LIMIT @fetch_rows;

-- name: Remember :execrows
INSERT INTO public.reminders_sent (org_id, person_id, about) VALUES (@org_id, @person_id, @about)
ON CONFLICT DO NOTHING;

-- name: OrgsToSweep :many
SELECT t.org_id FROM clearance_types c JOIN org_tree t ON t.ancestor_id = c.org_id AND (t.depth = 0 OR c.shared)
UNION SELECT s.org_id FROM consents s WHERE NOT s.followed_up AND s.revoked_at IS NULL AND s.given_at IS NOT NULL
UNION SELECT g.org_id FROM guardianships g JOIN people p ON p.org_id = g.org_id AND p.id = g.child_id
    WHERE CASE WHEN p.birthdate = '' THEN NOT p.child ELSE p.birthdate <= @born_by::text END;

-- name: NearlyAdults :many
SELECT DISTINCT p.id, p.birthdate FROM guardianships g JOIN people p ON p.org_id = g.org_id AND p.id = g.child_id
WHERE g.org_id = @org_id AND CASE WHEN p.birthdate = '' THEN NOT p.child ELSE p.birthdate <= @born_by::text END;

-- name: HoldMemories :exec
UPDATE public.memories SET status = 'pending' WHERE org_id = @org_id AND person_id = @person_id AND status = 'approved';

-- name: SharersOfContact :one
SELECT count(*) FROM people WHERE org_id = @org_id AND id <> @id AND contacts LIKE @pattern;

-- name: Contacts :many
SELECT p.id, p.id AS for_id, p.first_name, p.last_name, p.phone, p.birthdate, p.details FROM people p
WHERE p.org_id = @org_id AND p.id = ANY(string_to_array(@people::text, ',')::uuid[])
UNION ALL
SELECT p.id, g.child_id, p.first_name, p.last_name, p.phone, p.birthdate, p.details FROM guardianships g
JOIN people p ON p.org_id = g.org_id AND p.id = g.guardian_id
WHERE g.org_id = @org_id AND g.child_id = ANY(string_to_array(@people::text, ',')::uuid[]);
