-- +goose Up
-- Whoever and whatever an entry's wording names, beside its actor and its subject.
CREATE TABLE audit_mentions (
    org_id uuid NOT NULL,
    entry_id uuid NOT NULL,
    named_id uuid NOT NULL,
    PRIMARY KEY (org_id, entry_id, named_id),
    FOREIGN KEY (org_id, entry_id) REFERENCES audit_entries (org_id, id) ON DELETE CASCADE
);
CREATE INDEX audit_mentions_by_named ON audit_mentions (named_id, org_id);
CREATE INDEX audit_entries_by_subject ON audit_entries (subject_id, org_id) WHERE subject_id IS NOT NULL;
CREATE INDEX audit_entries_by_actor ON audit_entries (actor_id, org_id, id) WHERE actor_id IS NOT NULL;
CREATE INDEX notifications_by_org ON notifications (org_id, created_at);

-- Other IDs under which stored messages name a person: a record that was merged into theirs, or that it was copied from.
CREATE TABLE former_ids (
    org_id uuid NOT NULL,
    former_id uuid NOT NULL,
    person_id uuid NOT NULL,
    PRIMARY KEY (org_id, former_id),
    FOREIGN KEY (org_id, person_id) REFERENCES people (org_id, id) ON DELETE CASCADE
);
CREATE INDEX former_ids_by_person ON former_ids (org_id, person_id);

-- The account that last changed each of an organization's contact fields. Without a row, only the log can say.
CREATE TABLE contact_setters (
    org_id uuid NOT NULL REFERENCES organizations (id) ON DELETE CASCADE,
    field text NOT NULL,
    setter_id uuid NOT NULL,
    PRIMARY KEY (org_id, field)
);

-- The names that text stored before this migration can hold. Rows are only ever deleted, so that a new name erases nothing.
CREATE TABLE frozen_names (
    org_id uuid NOT NULL REFERENCES organizations (id) ON DELETE CASCADE,
    -- A person, or an account that has no record there.
    owner_id uuid NOT NULL,
    name text NOT NULL,
    PRIMARY KEY (org_id, owner_id, name)
);

INSERT INTO former_ids (org_id, former_id, person_id)
SELECT e.org_id, CAST(substr(e.detail, 8) AS uuid), e.subject_id
FROM audit_entries e JOIN people p ON p.org_id = e.org_id AND p.id = e.subject_id
WHERE e.action = 'person.merged' AND e.detail LIKE 'It was ________-____-____-____-____________'
ON CONFLICT DO NOTHING;

-- The tables below are working space, dropped at the end. Each look-up in one is by its key.
CREATE TABLE account_names (
    org_id uuid NOT NULL,
    holder_id uuid NOT NULL,
    name text NOT NULL,
    PRIMARY KEY (org_id, holder_id, name)
);
INSERT INTO account_names (org_id, holder_id, name)
SELECT org_id, holder_id, name FROM (
    SELECT org_id, actor_id AS holder_id, actor_name AS name FROM audit_entries
    UNION SELECT org_id, viewer_id, viewer_name FROM looks
    UNION SELECT org_id, author_id, author_name FROM documents
    UNION SELECT org_id, sender_id, sender_name FROM mailings
    UNION SELECT org_id, account_id, name FROM join_requests
    UNION SELECT org_id, account_id, trim(first_name || ' ' || last_name) FROM people
) used WHERE holder_id IS NOT NULL AND name NOT IN ('', 'Former member');

-- A look by someone whose record was erased kept their ID, which would now bring their name back.
UPDATE looks SET viewer_id = '00000000-0000-0000-0000-000000000000'
WHERE viewer_name = 'Former member' AND org_id IN (SELECT org_id FROM people WHERE search_text = '')
    AND NOT EXISTS (SELECT 1 FROM account_names n WHERE n.org_id = looks.org_id AND n.holder_id = looks.viewer_id);

INSERT INTO account_names (org_id, holder_id, name)
SELECT DISTINCT n.org_id, a.id, a.name FROM account_names n JOIN accounts a ON a.id = n.holder_id
WHERE a.name NOT IN ('', 'Former member')
ON CONFLICT DO NOTHING;

INSERT INTO frozen_names (org_id, owner_id, name)
SELECT org_id, owner_id, name FROM (
    SELECT n.org_id, coalesce(p.id, n.holder_id) AS owner_id, n.name
    FROM account_names n LEFT JOIN people p ON p.org_id = n.org_id AND p.account_id = n.holder_id
    UNION SELECT org_id, id, trim(first_name || ' ' || last_name) FROM people
    UNION SELECT p.org_id, p.id, e.subject_name
    FROM people p JOIN audit_entries e ON e.org_id = p.org_id AND e.subject_id = p.id WHERE p.search_text <> ''
) used WHERE name NOT IN ('', 'Former member');

-- Names that only one account ever used in an organization. Muster and Stripe act under names too.
CREATE TABLE sole_accounts (
    org_id uuid NOT NULL,
    name text NOT NULL,
    holder_id uuid NOT NULL,
    PRIMARY KEY (org_id, name)
);
INSERT INTO sole_accounts (org_id, name, holder_id)
SELECT org_id, name, CAST(min(holder) AS uuid) FROM (
    SELECT org_id, name, CAST(holder_id AS text) AS holder FROM account_names
    UNION SELECT org_id, actor_name, NULL FROM audit_entries WHERE actor_id IS NULL
) used GROUP BY org_id, name HAVING count(*) = 1 AND count(holder) = 1;

-- Who acted in each transaction, which has one time.
CREATE TABLE acts (
    org_id uuid NOT NULL,
    acted_at timestamptz NOT NULL,
    name text NOT NULL,
    actor_id uuid NOT NULL,
    PRIMARY KEY (org_id, acted_at, name)
);
INSERT INTO acts (org_id, acted_at, name, actor_id)
SELECT DISTINCT org_id, created_at, actor_name, actor_id FROM audit_entries WHERE actor_id IS NOT NULL
ON CONFLICT DO NOTHING;

UPDATE clearances AS t SET recorder_id = coalesce(
    (SELECT e.actor_id FROM audit_entries e WHERE e.subject_id = coalesce(t.person_id, t.holder_id)
        AND e.org_id = t.org_id AND e.action = 'clearance.recorded' AND e.actor_name = t.recorded_by LIMIT 1),
    (SELECT s.holder_id FROM sole_accounts s WHERE s.org_id = t.org_id AND s.name = t.recorded_by))
WHERE recorded_by <> '';

UPDATE consents AS t SET recorder_id = coalesce(
    (SELECT a.actor_id FROM acts a WHERE a.org_id = t.org_id AND a.acted_at = t.created_at AND a.name = t.recorded_by),
    (SELECT s.holder_id FROM sole_accounts s WHERE s.org_id = t.org_id AND s.name = t.recorded_by))
WHERE recorded_by <> '';

UPDATE consents AS t SET revoker_id = coalesce(
    (SELECT a.actor_id FROM acts a WHERE a.org_id = t.org_id AND a.acted_at = t.revoked_at AND a.name = t.revoked_by),
    (SELECT s.holder_id FROM sole_accounts s WHERE s.org_id = t.org_id AND s.name = t.revoked_by))
WHERE revoked_by <> '';

UPDATE inquiries AS t SET answerer_id = coalesce(
    (SELECT e.actor_id FROM audit_entries e
        WHERE e.subject_id = t.id AND e.org_id = t.org_id AND e.action = 'question.answered' LIMIT 1),
    (SELECT s.holder_id FROM sole_accounts s WHERE s.org_id = t.org_id AND s.name = t.answered_by))
WHERE answered_by <> '';

UPDATE join_requests AS t SET decider_id = coalesce(
    (SELECT a.actor_id FROM acts a WHERE a.org_id = t.org_id AND a.acted_at = t.decided_at AND a.name = t.decided_by),
    (SELECT s.holder_id FROM sole_accounts s WHERE s.org_id = t.org_id AND s.name = t.decided_by))
WHERE decided_by <> '';

UPDATE ledger_entries AS t SET author_id = coalesce(
    (SELECT a.actor_id FROM acts a WHERE a.org_id = t.org_id AND a.acted_at = t.created_at AND a.name = t.author_name),
    (SELECT s.holder_id FROM sole_accounts s WHERE s.org_id = t.org_id AND s.name = t.author_name))
WHERE author_name <> '';

UPDATE money_decisions AS t SET author_id = coalesce(
    (SELECT a.actor_id FROM acts a WHERE a.org_id = t.org_id AND a.acted_at = t.created_at AND a.name = t.author_name),
    (SELECT s.holder_id FROM sole_accounts s WHERE s.org_id = t.org_id AND s.name = t.author_name))
WHERE author_name <> '';

UPDATE request_messages AS t SET leader_id = coalesce(
    (SELECT a.actor_id FROM acts a WHERE a.org_id = t.org_id AND a.acted_at = t.created_at AND a.name = t.leader_name),
    (SELECT s.holder_id FROM sole_accounts s WHERE s.org_id = t.org_id AND s.name = t.leader_name))
WHERE leader_name <> '';

-- The log is what remembers a guardianship once a membership ends, and it held only the guardian's name.
CREATE TABLE sole_people (
    org_id uuid NOT NULL,
    name text NOT NULL,
    owner_id uuid NOT NULL,
    PRIMARY KEY (org_id, name)
);
INSERT INTO sole_people (org_id, name, owner_id)
SELECT org_id, name, CAST(min(CAST(owner_id AS text)) AS uuid) FROM frozen_names
GROUP BY org_id, name HAVING count(*) = 1;

INSERT INTO audit_mentions (org_id, entry_id, named_id)
SELECT e.org_id, e.id, s.owner_id FROM audit_entries e JOIN sole_people s ON s.org_id = e.org_id AND s.name = e.detail
WHERE e.action IN ('guardian.linked', 'guardian.unlinked');

DROP TABLE sole_people;
DROP TABLE acts;
DROP TABLE sole_accounts;
DROP TABLE account_names;
