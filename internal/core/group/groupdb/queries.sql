-- name: List :many
SELECT g.id, g.parent_id, g.name, g.archived,
    (SELECT count(*) FROM group_places p WHERE p.org_id = g.org_id AND p.group_id = g.id AND NOT p.steward) AS size,
    (SELECT count(*) FROM group_places p
        WHERE p.org_id = g.org_id AND p.group_id = g.id AND p.steward AND p.person_id = @viewer) AS stewarded
FROM groups g WHERE g.org_id = @org_id;

-- name: Save :exec
INSERT INTO public.groups (org_id, id, parent_id, name, archived) VALUES (@org_id, @id, @parent_id, @name, @archived)
ON CONFLICT (org_id, id) DO UPDATE
SET parent_id = excluded.parent_id, name = excluded.name, archived = excluded.archived;

-- name: People :many
SELECT person_id FROM group_places WHERE org_id = @org_id AND group_id = @group_id AND steward = @steward;

-- name: GroupsOfPeople :many
SELECT p.group_id, p.person_id, p.steward, g.name FROM group_places p
JOIN groups g ON g.org_id = p.org_id AND g.id = p.group_id
WHERE p.org_id = @org_id AND NOT g.archived AND p.person_id = ANY(string_to_array(@people::text, ',')::uuid[])
ORDER BY g.id, p.steward;

-- name: Place :execrows
INSERT INTO public.group_places (org_id, group_id, steward, person_id) VALUES (@org_id, @group_id, @steward, @person_id)
ON CONFLICT DO NOTHING;

-- name: Unplace :execrows
DELETE FROM public.group_places
WHERE org_id = @org_id AND group_id = @group_id AND steward = @steward AND person_id = @person_id;
