-- +goose Up
CREATE TABLE groups (
    org_id uuid NOT NULL REFERENCES organizations (id) ON DELETE CASCADE,
    id uuid NOT NULL,
    parent_id uuid,
    name text NOT NULL,
    archived boolean NOT NULL,
    PRIMARY KEY (org_id, id),
    FOREIGN KEY (org_id, parent_id) REFERENCES groups (org_id, id)
);

-- Someone who both belongs to a group and stewards it has two rows.
CREATE TABLE group_places (
    org_id uuid NOT NULL,
    group_id uuid NOT NULL,
    steward boolean NOT NULL,
    person_id uuid NOT NULL,
    PRIMARY KEY (org_id, group_id, steward, person_id),
    FOREIGN KEY (org_id, group_id) REFERENCES groups (org_id, id) ON DELETE CASCADE,
    FOREIGN KEY (org_id, person_id) REFERENCES people (org_id, id) ON DELETE CASCADE
);
CREATE INDEX group_places_by_person ON group_places (org_id, person_id);

CREATE TABLE mailings (
    org_id uuid NOT NULL REFERENCES organizations (id) ON DELETE CASCADE,
    id uuid NOT NULL,
    group_id uuid,
    sender_id uuid NOT NULL,
    sender_name text NOT NULL,
    subject text NOT NULL,
    body text NOT NULL,
    recipients integer NOT NULL,
    search_text text NOT NULL,
    created_at timestamptz NOT NULL,
    PRIMARY KEY (org_id, id),
    FOREIGN KEY (org_id, group_id) REFERENCES groups (org_id, id) ON DELETE CASCADE
);

CREATE TABLE unsubscribes (
    org_id uuid NOT NULL REFERENCES organizations (id) ON DELETE CASCADE,
    email text NOT NULL,
    PRIMARY KEY (org_id, email)
);

CREATE TABLE questionnaires (
    org_id uuid NOT NULL REFERENCES organizations (id) ON DELETE CASCADE,
    id uuid NOT NULL,
    title text NOT NULL,
    intro text NOT NULL,
    group_id uuid,
    status text NOT NULL,
    -- JSON: a form.Form.
    questions text NOT NULL,
    PRIMARY KEY (org_id, id),
    FOREIGN KEY (org_id, group_id) REFERENCES groups (org_id, id) ON DELETE CASCADE
);

CREATE TABLE responses (
    org_id uuid NOT NULL,
    questionnaire_id uuid NOT NULL,
    person_id uuid NOT NULL,
    -- JSON: a list of form.Answer.
    answers text NOT NULL,
    answered_at timestamptz NOT NULL,
    PRIMARY KEY (org_id, questionnaire_id, person_id),
    FOREIGN KEY (org_id, questionnaire_id) REFERENCES questionnaires (org_id, id) ON DELETE CASCADE,
    FOREIGN KEY (org_id, person_id) REFERENCES people (org_id, id) ON DELETE CASCADE
);
CREATE INDEX responses_by_person ON responses (org_id, person_id);
