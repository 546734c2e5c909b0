-- name: Branches :many
SELECT id, slug, name FROM organizations WHERE id = @org_id OR parent_id = @org_id
ORDER BY id <> @org_id, sort_name, id;

-- name: Lists :many
-- This gives a row for each organization in the network, with the branch that it is in. It makes
-- lists, not counts, as an account that is in two organizations must count once.
-- Joining other rows to people would cost more than all the rest, so they are matched up in Go.
-- A member is a letter for the first month that they count in, c or a for their age, and any account.
SELECT up.ancestor_id AS branch_id,
    coalesce((SELECT string_agg(
            CASE WHEN p.joined_at < @end_a THEN 'a' WHEN p.joined_at < @end_b THEN 'b' WHEN p.joined_at < @end_c THEN
                'c' WHEN p.joined_at < @end_d THEN 'd'
                WHEN p.joined_at < @end_e THEN 'e' WHEN p.joined_at < @end_f THEN 'f' WHEN p.joined_at < @end_g THEN 'g'
                    WHEN p.joined_at < @end_h THEN 'h'
                WHEN p.joined_at < @end_i THEN 'i' WHEN p.joined_at < @end_j THEN 'j' WHEN p.joined_at < @end_k THEN 'k'
                    ELSE 'l' END
            || CASE WHEN p.birthdate > @adults_born_by::text OR (p.child AND p.birthdate = '') THEN 'c' ELSE 'a' END
            || coalesce(p.account_id::text, ''), ',')
        FROM people /* below */ p WHERE p.org_id = t.org_id AND p.ended_at IS NULL), '')::text AS members,
    coalesce((SELECT string_agg(g.person_id::text, ',') FROM roles /* below */ r CROSS JOIN grants /* below */ g
        WHERE r.org_id = t.org_id AND g.org_id = t.org_id AND g.role_id = r.id
            AND r.permissions LIKE '%training.take%' AND g.starts_on <= @today
                AND (g.ends_on = '' OR g.ends_on >= @today)), '')::text AS volunteers,
    coalesce((SELECT string_agg(c.person_id::text || c.item_id::text, ',') FROM completions /* below */ c
        WHERE c.org_id = t.org_id), '')::text AS training,
    coalesce((SELECT string_agg(p.id::text, ',') FROM people /* below */ p
        WHERE p.org_id = t.org_id AND p.ended_at IS NOT NULL), '')::text AS ended
FROM org_tree t LEFT JOIN org_tree up ON up.org_id = t.org_id AND up.depth = t.depth - 1
WHERE t.ancestor_id = @org_id;

-- name: PeopleOfAccounts :many
SELECT id, account_id FROM people WHERE account_id = ANY(string_to_array(@accounts::text, ',')::uuid[]);

-- name: Requests :many
SELECT up.ancestor_id AS branch_id,
    count(CASE WHEN r.status = 'pending' THEN 1 END) AS waiting,
    count(CASE WHEN r.status <> 'pending' THEN 1 END) AS decided,
    coalesce(sum(r.waited_seconds), 0)::bigint AS waited_seconds
FROM org_tree t LEFT JOIN org_tree up ON up.org_id = t.org_id AND up.depth = t.depth - 1
JOIN join_requests r ON r.org_id = t.org_id
WHERE t.ancestor_id = @org_id AND r.status <> 'withdrawn'
    AND (r.status = 'pending' OR r.decided_at > @since::timestamptz) GROUP BY up.ancestor_id;

-- name: PastPeriods :many
SELECT coalesce(p.account_id::text, '')::text AS account, past.joined_at, past.ended_at
FROM org_tree t JOIN past_periods past ON past.org_id = t.org_id
JOIN people p ON p.org_id = past.org_id AND p.id = past.person_id
WHERE t.ancestor_id = @org_id AND past.ended_at >= @since;
