-- +goose Up
-- Only a merge leaves one person with two live charges for one trip. Earlier merges asked nobody, so the
-- treasurers are asked now about each but the oldest. A decision takes its charge's ID, which no other has.
WITH unquestioned AS (
    SELECT c.org_id, c.id, c.person_id, c.trip_id, c.amount, c.description, c.created_at FROM ledger_entries c
    WHERE c.kind = 'charge' AND c.trip_id IS NOT NULL
        AND NOT EXISTS (
            SELECT 1 FROM ledger_entries r WHERE r.org_id = c.org_id AND r.parent_id = c.id AND r.kind = 'reversal'
        )
        AND NOT EXISTS (SELECT 1 FROM money_decisions d WHERE d.org_id = c.org_id AND d.charge_id = c.id)
), numbered AS (
    SELECT u.*, row_number() OVER (PARTITION BY u.org_id, u.person_id, u.trip_id ORDER BY u.id) AS place
    FROM unquestioned u
)
INSERT INTO money_decisions (
    org_id, id, person_id, charge_id, duplicate, amount, method, description, author_name, created_at
)
SELECT org_id, id, person_id, id, TRUE, amount, '', description, 'Muster', created_at FROM numbered WHERE place > 1;
