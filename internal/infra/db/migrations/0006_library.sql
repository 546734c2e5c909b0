-- +goose Up
CREATE TABLE library_items (
    org_id uuid NOT NULL REFERENCES organizations (id) ON DELETE CASCADE,
    id uuid NOT NULL,
    kind text NOT NULL,
    -- JSON: a library.Content.
    content text NOT NULL,
    -- Whether the organizations below may read it.
    shared boolean NOT NULL,
    sample boolean NOT NULL,
    PRIMARY KEY (org_id, id)
);
CREATE INDEX library_items_by_kind ON library_items (org_id, kind);

CREATE TABLE platform_items (
    id uuid NOT NULL PRIMARY KEY,
    kind text NOT NULL,
    -- JSON: a library.Content.
    content text NOT NULL
);

CREATE TABLE platform_assignments (
    -- An organization or a plan.
    target_id uuid NOT NULL,
    item_id uuid NOT NULL REFERENCES platform_items (id) ON DELETE CASCADE,
    PRIMARY KEY (target_id, item_id)
);

CREATE TABLE completions (
    org_id uuid NOT NULL,
    -- In library_items or platform_items.
    item_id uuid NOT NULL,
    person_id uuid NOT NULL,
    completed_at timestamptz NOT NULL,
    PRIMARY KEY (org_id, item_id, person_id),
    FOREIGN KEY (org_id, person_id) REFERENCES people (org_id, id) ON DELETE CASCADE
);
CREATE INDEX completions_by_person ON completions (org_id, person_id);
