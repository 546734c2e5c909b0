-- name: Fields :many
SELECT id, name FROM custom_fields WHERE org_id = @org_id ORDER BY id;

-- name: SaveField :exec
INSERT INTO public.custom_fields (org_id, id, name) VALUES (@org_id, @id, @name) ON CONFLICT (org_id, id) DO UPDATE
SET name = excluded.name;

-- name: DeleteField :exec
DELETE FROM public.custom_fields WHERE org_id = @org_id AND id = @id;

-- name: ValuesOf :many
SELECT field_id, content FROM field_values WHERE org_id = @org_id AND person_id = @person_id;

-- name: AllValues :many
SELECT person_id, field_id, content FROM field_values WHERE org_id = @org_id;

-- name: SaveValues :exec
INSERT INTO public.field_values (org_id, person_id, field_id, content)
SELECT @org_id::uuid, (r.value->>0)::uuid, (r.value->>1)::uuid, r.value->>2 FROM json_each((@batch::text)::json) r
WHERE TRUE
ON CONFLICT (org_id, person_id, field_id) DO UPDATE SET content = excluded.content;

-- name: DeleteValue :exec
DELETE FROM public.field_values WHERE org_id = @org_id AND person_id = @person_id AND field_id = @field_id;

-- name: AllAliases :many
SELECT person_id, alias FROM aliases WHERE org_id = @org_id;

-- name: AddAliases :exec
INSERT INTO public.aliases (org_id, person_id, alias)
SELECT @org_id::uuid, (r.value->>0)::uuid, r.value->>1 FROM json_each((@batch::text)::json) r WHERE TRUE
ON CONFLICT DO NOTHING;

-- name: DeleteAlias :exec
DELETE FROM public.aliases WHERE org_id = @org_id AND person_id = @person_id AND alias = @alias;

-- name: AllPlaces :many
SELECT person_id, group_id FROM group_places WHERE org_id = @org_id AND NOT steward;

-- name: GroupNames :many
SELECT id, name FROM groups WHERE org_id = @org_id AND NOT archived;

-- name: AddPlaces :exec
INSERT INTO public.group_places (org_id, group_id, steward, person_id)
SELECT @org_id::uuid, (r.value->>1)::uuid, FALSE, (r.value->>0)::uuid FROM json_each((@batch::text)::json) r WHERE TRUE
ON CONFLICT DO NOTHING;

-- name: DeletePlace :exec
DELETE FROM public.group_places
WHERE org_id = @org_id AND group_id = @group_id AND NOT steward AND person_id = @person_id;

-- name: PeopleAfter :many
SELECT id, account_id, first_name, last_name, email, phone, birthdate, child, details, contacts,
    (ended_at IS NOT NULL)::boolean AS ended
FROM people WHERE org_id = @org_id AND id > @after ORDER BY id LIMIT @fetch_rows;

-- name: SavePeople :exec
INSERT INTO public.people (org_id, id, first_name, last_name, email, email_verified, phone, birthdate, child, details,
    contacts, sort_name, search_text, joined_at)
SELECT @org_id::uuid, (r.value->>0)::uuid, r.value->>1, r.value->>2, r.value->>3, FALSE, r.value->>4, r.value->>5,
    (r.value->>6)::boolean,
    r.value->>7, r.value->>8, r.value->>9, r.value->>10, @now::timestamptz
FROM json_each((@batch::text)::json) r WHERE TRUE
ON CONFLICT (org_id, id) DO UPDATE
SET first_name = excluded.first_name, last_name = excluded.last_name, email = excluded.email,
    email_verified = people.email_verified
        AND people.email = excluded.email, phone = excluded.phone, birthdate = excluded.birthdate,
    child = excluded.child, details = excluded.details, contacts = excluded.contacts, sort_name = excluded.sort_name,
        search_text = excluded.search_text,
    joined_at = CASE WHEN people.ended_at IS NULL THEN people.joined_at ELSE excluded.joined_at END, ended_at = NULL;

-- name: DeletePeople :exec
DELETE FROM public.people WHERE org_id = @org_id AND id = ANY(string_to_array(@ids::text, ',')::uuid[]);
