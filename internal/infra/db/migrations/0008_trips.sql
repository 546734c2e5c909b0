-- +goose Up
CREATE TABLE trips (
    org_id uuid NOT NULL REFERENCES organizations (id) ON DELETE CASCADE,
    id uuid NOT NULL,
    name text NOT NULL,
    place text NOT NULL,
    description text NOT NULL,
    starts_on text NOT NULL,
    ends_on text NOT NULL,
    -- In minor units of the organization's currency.
    cost bigint NOT NULL,
    -- 0 is no limit.
    capacity integer NOT NULL,
    listed boolean NOT NULL,
    updated_at timestamptz NOT NULL,
    PRIMARY KEY (org_id, id)
);

CREATE TABLE requirements (
    org_id uuid NOT NULL,
    id uuid NOT NULL,
    trip_id uuid NOT NULL,
    name text NOT NULL,
    kind text NOT NULL,
    wording text NOT NULL,
    due_on text NOT NULL,
    children_only boolean NOT NULL,
    PRIMARY KEY (org_id, id),
    FOREIGN KEY (org_id, trip_id) REFERENCES trips (org_id, id) ON DELETE CASCADE
);
CREATE INDEX requirements_by_trip ON requirements (org_id, trip_id);

-- The first in line have the places, and the rest are waiting.
CREATE TABLE enrolments (
    org_id uuid NOT NULL,
    trip_id uuid NOT NULL,
    person_id uuid NOT NULL,
    line integer NOT NULL,
    -- Whether the family has been told that they have a place.
    told boolean NOT NULL,
    created_at timestamptz NOT NULL,
    PRIMARY KEY (org_id, trip_id, person_id),
    FOREIGN KEY (org_id, trip_id) REFERENCES trips (org_id, id) ON DELETE CASCADE,
    FOREIGN KEY (org_id, person_id) REFERENCES people (org_id, id) ON DELETE CASCADE
);
CREATE INDEX enrolments_untold ON enrolments (org_id, trip_id) WHERE NOT told;

-- Rows are added, so that a signature is never overwritten. The newest counts.
CREATE TABLE documents (
    org_id uuid NOT NULL,
    id uuid NOT NULL,
    requirement_id uuid NOT NULL,
    person_id uuid NOT NULL,
    state text NOT NULL,
    file_key text NOT NULL,
    file_type text NOT NULL,
    signed_text text NOT NULL,
    signed_name text NOT NULL,
    valid_until text NOT NULL,
    reason text NOT NULL,
    author_id uuid NOT NULL,
    author_name text NOT NULL,
    created_at timestamptz NOT NULL,
    PRIMARY KEY (org_id, id),
    FOREIGN KEY (org_id, requirement_id) REFERENCES requirements (org_id, id) ON DELETE CASCADE,
    FOREIGN KEY (org_id, person_id) REFERENCES people (org_id, id) ON DELETE CASCADE
);
CREATE INDEX documents_by_requirement ON documents (org_id, requirement_id, person_id);
