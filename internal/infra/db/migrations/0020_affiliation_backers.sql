-- +goose Up
-- Earlier releases did not store who agreed to a request, but logged each step of it. Whoever is found here is checked
-- again before the request takes effect, and a side for which nobody is found is asked again.

-- The side below agreed at the first step that names the parent and the level that the request has now.
UPDATE affiliations SET child_backer_id = (
    SELECT e.actor_id
    FROM audit_entries e
    JOIN organizations c ON c.id = e.org_id
    JOIN organizations p ON p.id = coalesce(affiliations.parent_id, c.parent_id)
    JOIN (
        SELECT 1 AS shares, 'counts only' AS words
        UNION ALL SELECT 2, 'counts and leaders'
        UNION ALL SELECT 3, 'everything'
    ) l ON l.shares = affiliations.shares
    WHERE e.org_id = affiliations.org_id AND e.subject_id = affiliations.org_id
        AND e.action = 'affiliation.requested' AND e.created_at >= affiliations.created_at
        AND e.phrase = CASE
            WHEN affiliations.parent_id IS NULL THEN 'asked for {} to leave ' || p.name
            WHEN affiliations.parent_id = c.parent_id THEN 'asked for {} to share ' || l.words || ' with ' || p.name
            ELSE 'asked for {} to join ' || p.name || ', sharing ' || l.words
        END
    ORDER BY e.id LIMIT 1
)
WHERE NOT needs_child AND child_backer_id IS NULL;

-- A parent's log has each step at which it was awaited, and then the one that it took. If it has none, the leader
-- below spoke for the parent too.
UPDATE affiliations SET new_backer_id = coalesce((
    SELECT e.actor_id FROM audit_entries e
    WHERE e.org_id = affiliations.parent_id AND e.subject_id = affiliations.org_id
        AND e.action = 'affiliation.requested' AND e.created_at >= affiliations.created_at
    ORDER BY e.id DESC LIMIT 1
), child_backer_id)
WHERE NOT needs_new AND new_backer_id IS NULL AND parent_id IS NOT NULL
    AND NOT EXISTS (
        SELECT 1 FROM organizations c WHERE c.id = affiliations.org_id AND c.parent_id = affiliations.parent_id
    );

-- The present parent may have had several requests about one organization, so its steps must name this one's parent.
UPDATE affiliations SET old_backer_id = coalesce((
    SELECT e.actor_id
    FROM organizations c
    JOIN organizations p ON p.id = coalesce(affiliations.parent_id, c.parent_id)
    JOIN audit_entries e ON e.org_id = c.parent_id AND e.subject_id = c.id
    WHERE c.id = affiliations.org_id
        AND e.action = 'affiliation.requested' AND e.created_at >= affiliations.created_at
        AND e.phrase IN (
            'asked for {} to join ' || p.name,
            'asked for {} to join ' || p.name || ', sharing counts only',
            'asked for {} to join ' || p.name || ', sharing counts and leaders',
            'asked for {} to join ' || p.name || ', sharing everything'
        )
    ORDER BY e.id DESC LIMIT 1
), child_backer_id)
WHERE NOT needs_old AND old_backer_id IS NULL
    AND EXISTS (SELECT 1 FROM organizations c WHERE c.id = affiliations.org_id AND c.made_by_parent);
