-- +goose Up
CREATE TABLE brands (
    org_id uuid NOT NULL PRIMARY KEY REFERENCES organizations (id) ON DELETE CASCADE,
    name text NOT NULL,
    logo text NOT NULL,
    accent text NOT NULL,
    bar text NOT NULL,
    locked boolean NOT NULL
);

-- A change to where an organization sits, or what it shares, that awaits consent.
CREATE TABLE affiliations (
    org_id uuid NOT NULL REFERENCES organizations (id) ON DELETE CASCADE,
    id uuid NOT NULL,
    -- NULL asks to leave; the present parent asks only to change what is shared.
    parent_id uuid REFERENCES organizations (id) ON DELETE CASCADE,
    shares integer NOT NULL,
    needs_child boolean NOT NULL,
    needs_old boolean NOT NULL,
    needs_new boolean NOT NULL,
    created_at timestamptz NOT NULL,
    PRIMARY KEY (org_id, id)
);
CREATE INDEX affiliations_by_parent ON affiliations (parent_id);

CREATE TABLE transfers (
    -- The organization being left.
    org_id uuid NOT NULL REFERENCES organizations (id) ON DELETE CASCADE,
    id uuid NOT NULL,
    to_org_id uuid NOT NULL REFERENCES organizations (id) ON DELETE CASCADE,
    started_by text NOT NULL,
    starter_id uuid NOT NULL,
    -- The address that the receiving organization asked for, if it started this.
    email text NOT NULL,
    received boolean NOT NULL,
    status text NOT NULL,
    reason text NOT NULL DEFAULT '',
    expires_at timestamptz NOT NULL,
    created_at timestamptz NOT NULL,
    PRIMARY KEY (org_id, id)
);
CREATE UNIQUE INDEX transfers_by_id ON transfers (id);
CREATE INDEX transfers_by_receiver ON transfers (to_org_id, id);

CREATE TABLE transfer_people (
    org_id uuid NOT NULL,
    transfer_id uuid NOT NULL,
    person_id uuid NOT NULL,
    -- The account that agreed for this person.
    agreed_by uuid,
    PRIMARY KEY (org_id, transfer_id, person_id),
    FOREIGN KEY (org_id, transfer_id) REFERENCES transfers (org_id, id) ON DELETE CASCADE,
    FOREIGN KEY (org_id, person_id) REFERENCES people (org_id, id) ON DELETE CASCADE
);
CREATE INDEX transfer_people_by_person ON transfer_people (org_id, person_id);

CREATE TABLE interest_forms (
    id uuid NOT NULL PRIMARY KEY,
    name text NOT NULL,
    email text NOT NULL,
    organization text NOT NULL,
    message text NOT NULL,
    handled boolean NOT NULL DEFAULT FALSE,
    search_text text NOT NULL,
    created_at timestamptz NOT NULL
);
