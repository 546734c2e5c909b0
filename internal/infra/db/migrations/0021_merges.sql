-- +goose Up
-- Earlier merges asked nobody about the charges that they doubled, so the treasurers are asked now.
-- Only a merge leaves one person with two live charges for one trip. Other charges of one name and amount are doubled
-- at most once by each later merge. Each decision takes its charge's ID, which marks it as one that nobody was told of.
WITH live AS (
    SELECT e.* FROM ledger_entries e
    WHERE e.kind IN ('charge', 'discount', 'scholarship') AND NOT EXISTS (
        SELECT 1 FROM ledger_entries r WHERE r.org_id = e.org_id AND r.parent_id = e.id AND r.kind = 'reversal'
    )
), reductions AS (
    SELECT org_id, parent_id, -sum(amount) AS taken_off FROM live WHERE kind <> 'charge' GROUP BY org_id, parent_id
), merges AS (
    SELECT org_id, subject_id, count(*) AS times, max(created_at) AS latest
    FROM audit_entries WHERE action = 'person.merged' GROUP BY org_id, subject_id
), ranked AS (
    SELECT c.org_id, c.id, c.person_id, c.trip_id, c.amount, c.description, c.created_at, m.times, row_number() OVER (
        PARTITION BY c.org_id, c.person_id, c.trip_id,
            CASE WHEN c.trip_id IS NULL THEN c.description END, CASE WHEN c.trip_id IS NULL THEN c.amount END
        ORDER BY coalesce(r.taken_off, 0) DESC, c.id
    ) AS place
    FROM live c
    LEFT JOIN reductions r ON r.org_id = c.org_id AND r.parent_id = c.id
    LEFT JOIN merges m ON m.org_id = c.org_id AND m.subject_id = c.person_id
    LEFT JOIN money_decisions d ON d.org_id = c.org_id AND d.charge_id = c.id
    WHERE c.kind = 'charge' AND d.id IS NULL AND (c.trip_id IS NOT NULL OR c.created_at <= m.latest)
)
INSERT INTO money_decisions (
    org_id, id, person_id, charge_id, duplicate, amount, method, description, author_name, created_at
)
SELECT org_id, id, person_id, id, TRUE, amount, '', description, 'Muster', created_at FROM ranked
WHERE place > 1 AND (trip_id IS NOT NULL OR place <= times + 1);

-- Each file that this database has stored. The row is written before the file, and deleted after it.
CREATE TABLE stored_files (
    key text NOT NULL PRIMARY KEY,
    stored_at timestamptz NOT NULL
);

-- When this database stored the files that stored_files lacks: between its oldest ID and its newest, as IDs and
-- keys sort by time. The one row is deleted once those files have been searched for orphans.
CREATE TABLE earlier_files (
    first_id uuid NOT NULL PRIMARY KEY,
    last_id uuid NOT NULL
);
WITH ids AS (SELECT id FROM accounts UNION ALL SELECT id FROM organizations UNION ALL SELECT id FROM audit_entries)
INSERT INTO earlier_files (first_id, last_id)
SELECT id, (SELECT id FROM ids ORDER BY id DESC LIMIT 1) AS last_id FROM ids ORDER BY id LIMIT 1;
