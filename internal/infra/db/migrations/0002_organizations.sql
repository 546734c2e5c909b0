-- +goose Up
CREATE TABLE org_kinds (
    key text NOT NULL PRIMARY KEY,
    label text NOT NULL,
    description text NOT NULL,
    -- Whether anyone may create one from the welcome page.
    self_serve boolean NOT NULL,
    position integer NOT NULL
);
INSERT INTO org_kinds (key, label, description, self_serve, position) VALUES
    ('church', 'Church', 'A congregation or parish', TRUE, 10),
    ('diocese', 'Diocese', 'A body that oversees churches', TRUE, 20);

CREATE TABLE starter_roles (
    kind text NOT NULL REFERENCES org_kinds (key),
    key text NOT NULL,
    name text NOT NULL,
    permissions text NOT NULL,
    position integer NOT NULL,
    PRIMARY KEY (kind, key)
);
INSERT INTO starter_roles (kind, key, name, permissions, position)
    SELECT key, 'admin', 'Admin', '', 10 FROM org_kinds;
INSERT INTO starter_roles (kind, key, name, permissions, position)
    SELECT key, 'member', 'Member', '', 90 FROM org_kinds;

CREATE TABLE organizations (
    id uuid NOT NULL PRIMARY KEY,
    slug text NOT NULL UNIQUE,
    name text NOT NULL,
    kind text NOT NULL REFERENCES org_kinds (key),
    city text NOT NULL,
    state text NOT NULL,
    time_zone text NOT NULL,
    contact_email text NOT NULL,
    contact_phone text NOT NULL,
    created_at timestamptz NOT NULL
);

CREATE TABLE org_tree (
    ancestor_id uuid NOT NULL REFERENCES organizations (id) ON DELETE CASCADE,
    org_id uuid NOT NULL REFERENCES organizations (id) ON DELETE CASCADE,
    depth integer NOT NULL,
    -- The least that any step of the path shares upward: a db.Sharing.
    shared integer NOT NULL,
    PRIMARY KEY (ancestor_id, org_id)
);
CREATE INDEX org_tree_upward ON org_tree (org_id, depth);

CREATE TABLE join_codes (
    org_id uuid NOT NULL PRIMARY KEY REFERENCES organizations (id) ON DELETE CASCADE,
    code text NOT NULL UNIQUE,
    enabled boolean NOT NULL
);

CREATE TABLE people (
    org_id uuid NOT NULL REFERENCES organizations (id) ON DELETE CASCADE,
    id uuid NOT NULL,
    account_id uuid REFERENCES accounts (id),
    first_name text NOT NULL,
    last_name text NOT NULL,
    email text NOT NULL,
    email_verified boolean NOT NULL,
    phone text NOT NULL,
    -- YYYY-MM-DD, or empty when unknown.
    birthdate text NOT NULL DEFAULT '',
    sort_name text COLLATE "C" NOT NULL,
    search_text text NOT NULL,
    joined_at timestamptz NOT NULL,
    ended_at timestamptz,
    PRIMARY KEY (org_id, id),
    UNIQUE (org_id, account_id)
);
CREATE INDEX people_by_name ON people (org_id, sort_name, id) WHERE ended_at IS NULL;
CREATE INDEX people_by_account ON people (account_id) WHERE account_id IS NOT NULL;

CREATE TABLE roles (
    org_id uuid NOT NULL REFERENCES organizations (id) ON DELETE CASCADE,
    id uuid NOT NULL,
    -- The starter role that this began as. 'admin' holds every permission.
    key text NOT NULL,
    name text NOT NULL,
    -- Permission keys, separated by spaces.
    permissions text NOT NULL,
    position integer NOT NULL,
    PRIMARY KEY (org_id, id)
);

CREATE TABLE grants (
    org_id uuid NOT NULL,
    id uuid NOT NULL,
    person_id uuid NOT NULL,
    role_id uuid NOT NULL,
    created_at timestamptz NOT NULL,
    PRIMARY KEY (org_id, id),
    FOREIGN KEY (org_id, person_id) REFERENCES people (org_id, id) ON DELETE CASCADE,
    FOREIGN KEY (org_id, role_id) REFERENCES roles (org_id, id) ON DELETE CASCADE
);
CREATE INDEX grants_by_person ON grants (org_id, person_id, role_id);
CREATE INDEX grants_by_role ON grants (org_id, role_id);

CREATE TABLE audit_entries (
    org_id uuid NOT NULL REFERENCES organizations (id) ON DELETE CASCADE,
    id uuid NOT NULL,
    actor_id uuid,
    actor_name text NOT NULL,
    action text NOT NULL,
    phrase text NOT NULL,
    subject_id uuid,
    subject_name text NOT NULL,
    detail text NOT NULL,
    search_text text NOT NULL,
    created_at timestamptz NOT NULL,
    PRIMARY KEY (org_id, id)
);
