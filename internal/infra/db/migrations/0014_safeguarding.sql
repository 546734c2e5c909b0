-- +goose Up
-- An adult's birth date is not kept, so only those who registered under 18 have a row.
CREATE TABLE minor_accounts (
    account_id uuid NOT NULL PRIMARY KEY REFERENCES accounts (id) ON DELETE CASCADE,
    birthdate text NOT NULL
);

-- All that is taken from a child under 13 who tries to register.
CREATE TABLE parent_notices (
    token_hash text NOT NULL PRIMARY KEY,
    email text NOT NULL,
    expires_at timestamptz NOT NULL
);

CREATE TABLE consents (
    org_id uuid NOT NULL,
    id uuid NOT NULL,
    child_id uuid NOT NULL,
    kind text NOT NULL,
    guardian_id uuid,
    guardian_name text NOT NULL,
    wording text NOT NULL,
    method text NOT NULL,
    -- Of the emailed link, until it is used.
    token_hash text NOT NULL,
    -- The day on the form, and the leader who saw it.
    signed_on text NOT NULL,
    recorded_by text NOT NULL,
    followed_up boolean NOT NULL,
    created_at timestamptz NOT NULL,
    given_at timestamptz,
    revoked_at timestamptz,
    revoked_by text NOT NULL,
    PRIMARY KEY (org_id, id),
    FOREIGN KEY (org_id, child_id) REFERENCES people (org_id, id) ON DELETE CASCADE,
    FOREIGN KEY (org_id, guardian_id) REFERENCES people (org_id, id)
);
CREATE INDEX consents_by_child ON consents (org_id, child_id);
CREATE INDEX consents_by_guardian ON consents (org_id, guardian_id);

CREATE TABLE clearance_types (
    org_id uuid NOT NULL REFERENCES organizations (id) ON DELETE CASCADE,
    id uuid NOT NULL,
    name text NOT NULL,
    -- Who needs it, separated by spaces: "leaders", starter roles' keys, or roles' IDs.
    roles text NOT NULL,
    required_from text NOT NULL,
    -- Whether it applies to the organizations below.
    shared boolean NOT NULL,
    PRIMARY KEY (org_id, id)
);

-- Dates only, never a report.
CREATE TABLE clearances (
    org_id uuid NOT NULL REFERENCES organizations (id) ON DELETE CASCADE,
    id uuid NOT NULL,
    -- No foreign key, as it may be of an organization above.
    type_id uuid NOT NULL,
    -- Empty when a network records it for someone on a roster below.
    person_id uuid,
    -- What makes it count in the organizations below.
    holder_id uuid REFERENCES accounts (id) ON DELETE CASCADE,
    completed_on text NOT NULL,
    expires_on text NOT NULL,
    recorded_by text NOT NULL,
    shared boolean NOT NULL,
    PRIMARY KEY (org_id, id),
    FOREIGN KEY (org_id, person_id) REFERENCES people (org_id, id) ON DELETE CASCADE
);
CREATE INDEX clearances_by_person ON clearances (org_id, person_id);
CREATE INDEX clearances_by_holder ON clearances (holder_id, org_id);

-- Who opened or exported what about a child. One export has one id, and a row for each child.
CREATE TABLE looks (
    org_id uuid NOT NULL,
    child_id uuid NOT NULL,
    id uuid NOT NULL,
    viewer_id uuid NOT NULL,
    viewer_name text NOT NULL,
    viewer_role text NOT NULL,
    what text NOT NULL,
    created_at timestamptz NOT NULL,
    PRIMARY KEY (org_id, child_id, id),
    FOREIGN KEY (org_id, child_id) REFERENCES people (org_id, id) ON DELETE CASCADE
);

-- Reminders that go out once.
CREATE TABLE reminders_sent (
    org_id uuid NOT NULL,
    person_id uuid NOT NULL,
    about text NOT NULL,
    PRIMARY KEY (org_id, person_id, about),
    FOREIGN KEY (org_id, person_id) REFERENCES people (org_id, id) ON DELETE CASCADE
);

CREATE TABLE safety_settings (
    org_id uuid NOT NULL PRIMARY KEY REFERENCES organizations (id) ON DELETE CASCADE,
    -- JSON: a safeguard.Settings.
    content text NOT NULL
);
