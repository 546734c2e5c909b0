-- +goose Up
CREATE TABLE custom_fields (
    org_id uuid NOT NULL REFERENCES organizations (id) ON DELETE CASCADE,
    id uuid NOT NULL,
    name text NOT NULL,
    PRIMARY KEY (org_id, id)
);

CREATE TABLE field_values (
    org_id uuid NOT NULL,
    person_id uuid NOT NULL,
    field_id uuid NOT NULL,
    content text NOT NULL,
    PRIMARY KEY (org_id, person_id, field_id),
    FOREIGN KEY (org_id, person_id) REFERENCES people (org_id, id) ON DELETE CASCADE,
    FOREIGN KEY (org_id, field_id) REFERENCES custom_fields (org_id, id) ON DELETE CASCADE
);

-- What else a file may know someone by: another system's ID, or a record that was merged into theirs.
CREATE TABLE aliases (
    org_id uuid NOT NULL,
    person_id uuid NOT NULL,
    alias text NOT NULL,
    PRIMARY KEY (org_id, person_id, alias),
    FOREIGN KEY (org_id, person_id) REFERENCES people (org_id, id) ON DELETE CASCADE
);

-- Pairs that a leader has said are two people.
CREATE TABLE distinct_pairs (
    org_id uuid NOT NULL,
    person_id uuid NOT NULL,
    other_id uuid NOT NULL,
    PRIMARY KEY (org_id, person_id, other_id),
    FOREIGN KEY (org_id, person_id) REFERENCES people (org_id, id) ON DELETE CASCADE,
    FOREIGN KEY (org_id, other_id) REFERENCES people (org_id, id) ON DELETE CASCADE
);
CREATE INDEX distinct_pairs_by_other ON distinct_pairs (org_id, other_id);

CREATE TABLE imports (
    org_id uuid NOT NULL REFERENCES organizations (id) ON DELETE CASCADE,
    id uuid NOT NULL,
    name text NOT NULL,
    status text NOT NULL,
    -- Set until it is written or discarded.
    file_key text NOT NULL,
    -- JSON: the leader's choices, and the counts. It holds nothing from the file's rows.
    content text NOT NULL,
    created_at timestamptz NOT NULL,
    expires_at timestamptz NOT NULL,
    PRIMARY KEY (org_id, id)
);

-- What an import did to one person, kept for as long as it can be undone.
CREATE TABLE import_changes (
    org_id uuid NOT NULL,
    person_id uuid NOT NULL,
    import_id uuid NOT NULL,
    added boolean NOT NULL,
    -- JSON: what was replaced, and with what.
    content text NOT NULL,
    -- What was wrong with their row, a line for each.
    problems text NOT NULL,
    PRIMARY KEY (org_id, person_id, import_id),
    FOREIGN KEY (org_id, person_id) REFERENCES people (org_id, id) ON DELETE CASCADE,
    FOREIGN KEY (org_id, import_id) REFERENCES imports (org_id, id) ON DELETE CASCADE
);
