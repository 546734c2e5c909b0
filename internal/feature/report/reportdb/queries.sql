-- Each of these gives one row for the organization and one for each directly below it,
-- counting everything under that one. An account counts once in each row.

-- name: Branches :many
SELECT id, slug, name FROM organizations WHERE id = @org_id OR parent_id = @org_id ORDER BY id <> @org_id, sort_name, id;

-- name: People :many
SELECT b.id,
    count(DISTINCT coalesce(p.account_id, p.id)) AS members,
    count(DISTINCT CASE WHEN (CASE WHEN p.birthdate = '' THEN p.child ELSE p.birthdate > @adults_born_by::text END) THEN coalesce(p.account_id, p.id) END) AS children
FROM organizations b JOIN org_tree t ON t.ancestor_id = b.id JOIN people p ON p.org_id = t.org_id
WHERE (b.id = @org_id OR b.parent_id = @org_id) AND p.ended_at IS NULL GROUP BY b.id;

-- name: Volunteers :many
SELECT b.id, count(DISTINCT coalesce(p.account_id, p.id)) AS volunteers
FROM organizations b JOIN org_tree t ON t.ancestor_id = b.id
JOIN roles r ON r.org_id = t.org_id JOIN grants g ON g.org_id = r.org_id AND g.role_id = r.id JOIN people p ON p.org_id = g.org_id AND p.id = g.person_id
WHERE (b.id = @org_id OR b.parent_id = @org_id) AND r.permissions LIKE '%training.take%'
    AND g.starts_on <= @today AND (g.ends_on = '' OR g.ends_on >= @today) GROUP BY b.id;

-- name: Requests :many
SELECT b.id,
    count(CASE WHEN r.status = 'pending' THEN 1 END) AS waiting,
    count(CASE WHEN r.status <> 'pending' THEN 1 END) AS decided,
    coalesce(sum(r.waited_seconds), 0)::bigint AS waited_seconds
FROM organizations b JOIN org_tree t ON t.ancestor_id = b.id JOIN join_requests r ON r.org_id = t.org_id
WHERE (b.id = @org_id OR b.parent_id = @org_id) AND r.status <> 'withdrawn' AND (r.status = 'pending' OR r.decided_at > @since::timestamptz) GROUP BY b.id;

-- name: Training :many
SELECT b.id, count(DISTINCT coalesce(p.account_id, p.id)::text || c.item_id::text) AS done
FROM organizations b JOIN org_tree t ON t.ancestor_id = b.id JOIN completions c ON c.org_id = t.org_id JOIN people p ON p.org_id = c.org_id AND p.id = c.person_id
WHERE (b.id = @org_id OR b.parent_id = @org_id) AND p.ended_at IS NULL GROUP BY b.id;

-- name: MembersAt :one
SELECT count(*) FROM (
    SELECT coalesce(p.account_id, p.id) FROM org_tree t JOIN people p ON p.org_id = t.org_id
    WHERE t.ancestor_id = @org_id AND p.ended_at IS NULL AND p.joined_at < @moment
    UNION
    SELECT coalesce(p.account_id, p.id) FROM org_tree t JOIN past_periods past ON past.org_id = t.org_id JOIN people p ON p.org_id = past.org_id AND p.id = past.person_id
    WHERE t.ancestor_id = @org_id AND past.joined_at < @moment AND past.ended_at >= @moment
) present;
