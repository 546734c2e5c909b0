-- +goose Up
CREATE TABLE signup_questions (
    org_id uuid NOT NULL REFERENCES organizations (id) ON DELETE CASCADE,
    id uuid NOT NULL,
    label text NOT NULL,
    kind text NOT NULL,
    -- One choice on each line.
    choices text NOT NULL,
    required boolean NOT NULL,
    position integer NOT NULL,
    PRIMARY KEY (org_id, id)
);

CREATE TABLE join_requests (
    org_id uuid NOT NULL REFERENCES organizations (id) ON DELETE CASCADE,
    id uuid NOT NULL,
    account_id uuid NOT NULL REFERENCES accounts (id) ON DELETE CASCADE,
    -- Copied from the account, which leaders cannot read.
    name text NOT NULL,
    email text NOT NULL,
    email_verified boolean NOT NULL,
    phone text NOT NULL,
    message text NOT NULL,
    -- JSON. Each answer keeps its question's wording at the time.
    answers text NOT NULL,
    search_text text NOT NULL,
    status text NOT NULL,
    reason text NOT NULL DEFAULT '',
    decided_by text NOT NULL DEFAULT '',
    decided_at timestamptz,
    created_at timestamptz NOT NULL,
    PRIMARY KEY (org_id, id)
);
CREATE UNIQUE INDEX join_requests_one_pending ON join_requests (org_id, account_id) WHERE status = 'pending';
CREATE INDEX join_requests_by_status ON join_requests (org_id, status, id);
CREATE INDEX join_requests_by_account ON join_requests (account_id, id);
