-- name: Networks :many
SELECT o.id, o.slug, o.name, o.kind, o.unit_kind, o.listed, o.sort_name FROM organizations o
JOIN org_kinds k ON k.key = o.kind
WHERE k.network AND o.listed AND o.status = 'active' AND (o.sort_name, o.id) > (@after_key::text, @after_id::uuid)
    AND o.search_text LIKE @like0 AND o.search_text LIKE @like1 AND o.search_text LIKE @like2
        AND o.search_text LIKE @like3
ORDER BY o.sort_name, o.id LIMIT @fetch_rows;

-- name: Programs :many
SELECT id, slug, name, kind, unit_kind, listed, sort_name FROM organizations WHERE unit_kind <> '' AND status = 'active'
ORDER BY sort_name, id;

-- name: SetUnitKind :exec
UPDATE public.organizations SET unit_kind = @unit_kind WHERE id = @id;

-- name: NetworksUnder :many
SELECT o.id, o.parent_id, o.name FROM organizations o JOIN org_kinds k ON k.key = o.kind
WHERE o.parent_id = ANY(string_to_array(@parents::text, ',')::uuid[]) AND k.network ORDER BY o.sort_name, o.id;

-- name: Units :many
-- The first words are tried on the index alone, so few rows are joined. The last may be several words, of the unit and
-- its parent.
SELECT o.id, o.name, o.number, o.city, o.state, o.sort_name, coalesce(p.name, '') AS council
FROM organizations o JOIN org_kinds k ON k.key = o.kind LEFT JOIN organizations p ON p.id = o.parent_id
WHERE o.listed AND o.status = 'active' AND NOT k.network AND (o.sort_name, o.id) > (@after_key::text, @after_id::uuid)
    AND (@digits::text = '' OR o.number_key = @digits_key OR o.zip = @digits OR o.zip LIKE @digits || '-%'
        OR (o.number_key = '' AND o.sort_name LIKE '%' || @digits || '%'))
    AND (o.search_text LIKE @like0::text OR o.parent_id IN (SELECT a.id FROM organizations a
        WHERE a.id IN (SELECT DISTINCT c.parent_id FROM organizations c) AND a.search_text LIKE @like0::text))
    AND (o.search_text LIKE @like1::text OR o.parent_id IN (SELECT a.id FROM organizations a
        WHERE a.id IN (SELECT DISTINCT c.parent_id FROM organizations c) AND a.search_text LIKE @like1::text))
    AND (o.search_text LIKE @like2::text OR o.parent_id IN (SELECT a.id FROM organizations a
        WHERE a.id IN (SELECT DISTINCT c.parent_id FROM organizations c) AND a.search_text LIKE @like2::text))
    AND (@any_network::boolean OR o.id IN (SELECT t.org_id FROM org_tree t WHERE t.ancestor_id = @network_id))
    AND (@any_id::boolean OR o.id = @id)
    AND (@number_key::text = '' OR o.number_key = @number_key)
    AND o.zip LIKE @zip AND NOT (@unnumbered::boolean AND k.numbered)
    AND coalesce(p.search_text, '') LIKE @council::text
    AND o.search_text || ' ' || coalesce(p.search_text, '') LIKE @like3::text
ORDER BY o.sort_name, o.id LIMIT @fetch_rows;

-- name: UnitsByNumber :many
SELECT t.ancestor_id AS program_id, o.id, o.listed, o.number, o.parent_id, o.zip, o.city, o.state FROM org_tree t
JOIN organizations o ON o.id = t.org_id
WHERE t.ancestor_id = ANY(string_to_array(@programs::text, ',')::uuid[])
    AND o.number = ANY(string_to_array(@numbers::text, ',')) ORDER BY o.id;

-- name: Suggest :many
SELECT * FROM organizations o
WHERE o.status = 'active' AND (@everything::boolean OR o.listed OR o.id IN (
        SELECT kin.org_id FROM org_tree mine JOIN org_tree kin ON kin.ancestor_id = mine.ancestor_id
        WHERE mine.org_id = ANY(string_to_array(@near::text, ',')::uuid[])))
    AND o.search_text LIKE @like0 AND o.search_text LIKE @like1 AND o.search_text LIKE @like2
        AND o.search_text LIKE @like3
ORDER BY o.sort_name, o.id LIMIT 8;
