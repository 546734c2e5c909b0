-- name: InsertInvitation :exec
INSERT INTO public.invitations (org_id, id, token_hash, email, emailed, role_ids, person_id, child_id, note, invited_by,
    search_text, status, expires_at, created_at,
    inviter_id)
VALUES (@org_id, @id, @token_hash, @email, @emailed, @role_ids, @person_id, @child_id, @note, @invited_by, @search_text,
    'pending', @expires_at, @created_at,
    @inviter_id);

-- name: ReplaceInvitations :exec
UPDATE public.invitations SET status = CASE WHEN expires_at <= @now::timestamptz THEN 'expired' ELSE 'replaced' END
WHERE org_id = @org_id AND email = @email AND status = 'pending'
    AND person_id IS NOT DISTINCT FROM @person_id AND child_id IS NOT DISTINCT FROM @child_id;

-- name: GetInvitation :one
SELECT * FROM invitations WHERE org_id = @org_id AND id = @id;

-- name: CloseInvitation :exec
UPDATE public.invitations SET status = @status WHERE org_id = @org_id AND id = @id;

-- name: OpenInvitations :many
SELECT sqlc.embed(i), coalesce(p.first_name || ' ' || p.last_name, '')::text AS person,
    coalesce(c.first_name || ' ' || c.last_name, '')::text AS child
FROM invitations i
LEFT JOIN people p ON p.org_id = i.org_id AND p.id = i.person_id
LEFT JOIN people c ON c.org_id = i.org_id AND c.id = i.child_id
WHERE i.org_id = @org_id AND i.status = 'pending' AND i.id < @before
    AND i.search_text LIKE @like0 AND i.search_text LIKE @like1 AND i.search_text LIKE @like2
        AND i.search_text LIKE @like3
ORDER BY i.id DESC LIMIT @fetch_rows;

-- name: InvitationByToken :many
SELECT * FROM invitations WHERE token_hash = @token_hash;

-- name: InvitationsTo :many
SELECT * FROM invitations WHERE email = @email AND status = 'pending' AND expires_at > @now ORDER BY id DESC LIMIT 50;

-- name: OrgsWithInvitations :many
SELECT DISTINCT org_id FROM invitations WHERE status = 'pending' AND expires_at > @now;

-- name: LiveInvitations :many
SELECT * FROM invitations WHERE org_id = @org_id AND status = 'pending' AND expires_at > @now;

-- name: ExpireInvitations :exec
UPDATE public.invitations SET expires_at = @now
WHERE org_id = @org_id AND id = ANY(string_to_array(@ids::text, ',')::uuid[]);
