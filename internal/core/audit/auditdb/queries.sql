-- name: Insert :exec
INSERT INTO public.audit_entries (
    org_id, id, actor_id, actor_name, action, phrase, subject_id, subject_name, detail, wording, search_text, created_at
) VALUES (
    @org_id, @id, @actor_id, @actor_name, @action, '', @subject_id, @subject_name, '', @wording, @search_text,
        @created_at
);

-- name: Mention :exec
INSERT INTO public.audit_mentions (org_id, entry_id, named_id) VALUES (@org_id, @entry_id, @named_id);

-- name: List :many
SELECT * FROM audit_entries WHERE org_id = @org_id AND id < @before ORDER BY id DESC LIMIT @fetch_rows;

-- Each word must be in the entry as it was written, or in the present name of someone whom it names.
-- name: Search :many
WITH named AS (
    SELECT p.id, p.sort_name FROM people p WHERE p.org_id = @org_id
    UNION ALL SELECT p.account_id, p.sort_name FROM people p WHERE p.org_id = @org_id AND p.account_id IS NOT NULL
    UNION ALL SELECT f.former_id, p.sort_name
    FROM former_ids f JOIN people p ON p.org_id = f.org_id AND p.id = f.person_id WHERE f.org_id = @org_id
), mentioning AS (
    SELECT m.entry_id, n.sort_name FROM audit_mentions m JOIN named n ON n.id = m.named_id WHERE m.org_id = @org_id
)
SELECT e.* FROM audit_entries e WHERE e.org_id = @org_id AND e.id < @before
    AND (e.search_text LIKE @like0
        OR e.actor_id IN (SELECT n.id FROM named n WHERE n.sort_name LIKE @like0)
        OR e.subject_id IN (SELECT n.id FROM named n WHERE n.sort_name LIKE @like0)
        OR e.id IN (SELECT m.entry_id FROM mentioning m WHERE m.sort_name LIKE @like0)
        OR e.actor_id = ANY(string_to_array(@outsiders0::text, ',')::uuid[]))
    AND (e.search_text LIKE @like1
        OR e.actor_id IN (SELECT n.id FROM named n WHERE n.sort_name LIKE @like1)
        OR e.subject_id IN (SELECT n.id FROM named n WHERE n.sort_name LIKE @like1)
        OR e.id IN (SELECT m.entry_id FROM mentioning m WHERE m.sort_name LIKE @like1)
        OR e.actor_id = ANY(string_to_array(@outsiders1::text, ',')::uuid[]))
    AND (e.search_text LIKE @like2
        OR e.actor_id IN (SELECT n.id FROM named n WHERE n.sort_name LIKE @like2)
        OR e.subject_id IN (SELECT n.id FROM named n WHERE n.sort_name LIKE @like2)
        OR e.id IN (SELECT m.entry_id FROM mentioning m WHERE m.sort_name LIKE @like2)
        OR e.actor_id = ANY(string_to_array(@outsiders2::text, ',')::uuid[]))
    AND (e.search_text LIKE @like3
        OR e.actor_id IN (SELECT n.id FROM named n WHERE n.sort_name LIKE @like3)
        OR e.subject_id IN (SELECT n.id FROM named n WHERE n.sort_name LIKE @like3)
        OR e.id IN (SELECT m.entry_id FROM mentioning m WHERE m.sort_name LIKE @like3)
        OR e.actor_id = ANY(string_to_array(@outsiders3::text, ',')::uuid[]))
ORDER BY e.id DESC LIMIT @fetch_rows;

-- This lists the accounts that acted in an organization and are not on its roster.
-- name: Outsiders :many
SELECT e.actor_id FROM audit_entries e WHERE e.org_id = @org_id AND e.actor_id IS NOT NULL
EXCEPT SELECT p.account_id FROM people p WHERE p.org_id = @org_id AND p.ended_at IS NULL;

-- name: Records :many
SELECT p.id AS named_id, p.id, p.account_id, p.first_name, p.last_name, p.ended_at FROM people p
WHERE p.org_id = @org_id AND p.id = ANY(string_to_array(@ids::text, ',')::uuid[])
UNION ALL SELECT p.account_id, p.id, p.account_id, p.first_name, p.last_name, p.ended_at FROM people p
WHERE p.org_id = @org_id AND p.account_id = ANY(string_to_array(@ids::text, ',')::uuid[])
UNION ALL SELECT f.former_id, p.id, p.account_id, p.first_name, p.last_name, p.ended_at
FROM former_ids f JOIN people p ON p.org_id = f.org_id AND p.id = f.person_id
WHERE f.org_id = @org_id AND f.former_id = ANY(string_to_array(@ids::text, ',')::uuid[]);

-- Someone who can still act here from above goes by their account's name. Anyone else keeps the name that they
-- first acted under, so that a later one neither misleads the log's readers nor reaches them.
-- name: AccountNames :many
SELECT a.id, (CASE WHEN a.platform_admin OR EXISTS (
    SELECT 1 FROM people p JOIN org_tree t ON t.ancestor_id = p.org_id
    WHERE p.account_id = a.id AND p.ended_at IS NULL AND t.org_id = @org_id AND t.depth > 0
) THEN a.name ELSE coalesce((
    SELECT e.actor_name FROM audit_entries e WHERE e.actor_id = a.id AND e.org_id = @org_id ORDER BY e.id LIMIT 1
), '') END)::text AS name
FROM accounts a WHERE a.id = ANY(string_to_array(@ids::text, ',')::uuid[]);
