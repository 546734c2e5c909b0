-- +goose Up
CREATE TABLE org_kinds (
    key text NOT NULL PRIMARY KEY,
    label text NOT NULL,
    description text NOT NULL,
    -- Whether anyone may create one from the welcome page.
    self_serve boolean NOT NULL,
    -- A network holds other organizations; the rest are units, which families join.
    network boolean NOT NULL,
    -- Whether units of this kind go by a number.
    numbered boolean NOT NULL,
    child_word text NOT NULL,
    children_word text NOT NULL,
    position integer NOT NULL
);
INSERT INTO org_kinds (key, label, description, self_serve, network, numbered, child_word, children_word, position) VALUES
    ('church', 'Church', 'A congregation or parish', TRUE, FALSE, FALSE, 'student', 'students', 10),
    ('diocese', 'Diocese', 'A body that oversees churches', TRUE, TRUE, FALSE, 'student', 'students', 20),
    ('convention', 'Convention', 'A body of associations and churches', FALSE, TRUE, FALSE, 'student', 'students', 30),
    ('association', 'Association', 'Churches that work together', FALSE, TRUE, FALSE, 'student', 'students', 40),
    ('ministry', 'Ministry', 'A part of a church with its own leaders', FALSE, FALSE, FALSE, 'student', 'students', 50),
    ('program', 'Program', 'A scouting movement', FALSE, TRUE, FALSE, 'scout', 'scouts', 60),
    ('council', 'Council', 'A region of a program', FALSE, TRUE, FALSE, 'scout', 'scouts', 70),
    ('district', 'District', 'A part of a council', FALSE, TRUE, FALSE, 'scout', 'scouts', 80),
    ('troop', 'Troop', 'A scout troop', FALSE, FALSE, TRUE, 'scout', 'scouts', 90),
    ('pack', 'Pack', 'A Cub Scout pack', FALSE, FALSE, TRUE, 'scout', 'scouts', 100),
    ('crew', 'Crew', 'A crew of older scouts', FALSE, FALSE, TRUE, 'scout', 'scouts', 110);

CREATE TABLE starter_roles (
    kind text NOT NULL REFERENCES org_kinds (key),
    key text NOT NULL,
    name text NOT NULL,
    permissions text NOT NULL,
    position integer NOT NULL,
    PRIMARY KEY (kind, key)
);
INSERT INTO starter_roles (kind, key, name, permissions, position)
    SELECT key, 'admin', CASE WHEN numbered THEN label || ' leader' ELSE 'Admin' END, '', 10 FROM org_kinds;
INSERT INTO starter_roles (kind, key, name, permissions, position)
    SELECT key, 'co_leader', 'Co-leader', 'people.view people.manage requests.review groups.manage email.send training.take trips.manage documents.review content.manage memories.moderate questions.answer', 20 FROM org_kinds WHERE numbered;
INSERT INTO starter_roles (kind, key, name, permissions, position)
    SELECT key, 'steward', 'Steward', 'training.take groups.steward', 30 FROM org_kinds;
INSERT INTO starter_roles (kind, key, name, permissions, position)
    SELECT key, 'volunteer', 'Volunteer', 'training.take', 40 FROM org_kinds;
INSERT INTO starter_roles (kind, key, name, permissions, position) VALUES ('troop', 'cookie_chair', 'Cookie Chair', 'sales.manage', 50);
INSERT INTO starter_roles (kind, key, name, permissions, position)
    SELECT key, 'parent', 'Parent', '', 80 FROM org_kinds WHERE NOT network;
INSERT INTO starter_roles (kind, key, name, permissions, position)
    SELECT key, 'member', 'Member', '', 90 FROM org_kinds;

CREATE TABLE plans (
    id uuid NOT NULL PRIMARY KEY,
    name text NOT NULL,
    -- 0 is no limit.
    max_people integer NOT NULL,
    max_suborgs integer NOT NULL
);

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
    -- Shown to applicants, if it is not empty.
    contact_name text NOT NULL DEFAULT '',
    zip text NOT NULL DEFAULT '',
    -- A unit's number as it is written (123B), and its digits alone.
    number text NOT NULL DEFAULT '',
    number_key text NOT NULL DEFAULT '',
    district text NOT NULL DEFAULT '',
    -- Set on a program: the kind of the units that leaders can ask for under it.
    unit_kind text NOT NULL DEFAULT '',
    listed boolean NOT NULL DEFAULT FALSE,
    require_second_factor boolean NOT NULL DEFAULT FALSE,
    parent_id uuid REFERENCES organizations (id),
    -- What it shows its parent: a db.Sharing.
    shares integer NOT NULL DEFAULT 1,
    -- Whether it needs its parent's consent to leave or to change what it shares.
    made_by_parent boolean NOT NULL DEFAULT FALSE,
    status text NOT NULL DEFAULT 'active',
    -- What its members are told of a status other than active.
    status_note text NOT NULL DEFAULT '',
    delete_at timestamptz,
    partner text NOT NULL DEFAULT 'none',
    plan_id uuid REFERENCES plans (id),
    sort_name text COLLATE "C" NOT NULL,
    search_text text NOT NULL,
    created_at timestamptz NOT NULL
);
CREATE INDEX organizations_by_parent ON organizations (parent_id, sort_name);
CREATE INDEX organizations_listed ON organizations (sort_name, id) WHERE listed;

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
    -- Its latest email addresses and phone numbers, past ones too, with a space on each side.
    contacts text NOT NULL DEFAULT '',
    -- A leader's or guardian's word, which counts only without a birth date.
    child boolean NOT NULL DEFAULT FALSE,
    -- JSON: a roster.Details.
    details text NOT NULL DEFAULT '{}',
    photo text NOT NULL DEFAULT '',
    -- The fields that they show to fellow members, separated by spaces.
    directory text NOT NULL DEFAULT '',
    sort_name text COLLATE "C" NOT NULL,
    search_text text NOT NULL,
    joined_at timestamptz NOT NULL,
    ended_at timestamptz,
    PRIMARY KEY (org_id, id),
    UNIQUE (org_id, account_id)
);
CREATE INDEX people_by_name ON people (org_id, sort_name, id) WHERE ended_at IS NULL;
CREATE INDEX people_by_account ON people (account_id) WHERE account_id IS NOT NULL;

-- Spans of membership that have ended. The present one is on the person.
CREATE TABLE past_periods (
    org_id uuid NOT NULL,
    person_id uuid NOT NULL,
    joined_at timestamptz NOT NULL,
    ended_at timestamptz NOT NULL,
    PRIMARY KEY (org_id, person_id, joined_at),
    FOREIGN KEY (org_id, person_id) REFERENCES people (org_id, id) ON DELETE CASCADE
);

CREATE TABLE guardianships (
    org_id uuid NOT NULL,
    child_id uuid NOT NULL,
    guardian_id uuid NOT NULL,
    PRIMARY KEY (org_id, child_id, guardian_id),
    FOREIGN KEY (org_id, child_id) REFERENCES people (org_id, id) ON DELETE CASCADE,
    FOREIGN KEY (org_id, guardian_id) REFERENCES people (org_id, id) ON DELETE CASCADE
);
CREATE INDEX guardianships_by_guardian ON guardianships (org_id, guardian_id);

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
    -- First and last days in the organization's zone, as YYYY-MM-DD; empty if open.
    starts_on text NOT NULL,
    ends_on text NOT NULL,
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
