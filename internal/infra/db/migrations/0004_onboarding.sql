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
    details text NOT NULL,
    photo text NOT NULL,
    phone text NOT NULL,
    message text NOT NULL,
    -- The code that it came by, if any, for asking again.
    join_code text NOT NULL,
    role_intent text NOT NULL,
    -- The names of the applicant's children, one on each line.
    children text NOT NULL,
    reminded boolean NOT NULL DEFAULT FALSE,
    -- JSON. Each answer keeps its question's wording at the time.
    answers text NOT NULL,
    search_text text NOT NULL,
    status text NOT NULL,
    reason text NOT NULL DEFAULT '',
    decided_by text NOT NULL DEFAULT '',
    decided_at timestamptz,
    -- Stored because the engines do not subtract times alike.
    waited_seconds bigint NOT NULL DEFAULT 0,
    created_at timestamptz NOT NULL,
    PRIMARY KEY (org_id, id)
);
CREATE UNIQUE INDEX join_requests_one_pending ON join_requests (org_id, account_id) WHERE status = 'pending';
CREATE INDEX join_requests_by_status ON join_requests (org_id, status, id);
CREATE INDEX join_requests_by_account ON join_requests (account_id, id);
CREATE INDEX join_requests_unreminded ON join_requests (created_at) WHERE status = 'pending' AND NOT reminded;

CREATE TABLE request_messages (
    org_id uuid NOT NULL,
    request_id uuid NOT NULL,
    id uuid NOT NULL,
    -- The applicant, whoever wrote it.
    account_id uuid NOT NULL REFERENCES accounts (id) ON DELETE CASCADE,
    -- Empty if the applicant wrote it.
    leader_name text NOT NULL,
    body text NOT NULL,
    created_at timestamptz NOT NULL,
    PRIMARY KEY (org_id, request_id, id),
    FOREIGN KEY (org_id, request_id) REFERENCES join_requests (org_id, id) ON DELETE CASCADE
);
CREATE INDEX request_messages_by_account ON request_messages (account_id);

CREATE TABLE wizard_drafts (
    account_id uuid NOT NULL PRIMARY KEY REFERENCES accounts (id) ON DELETE CASCADE,
    -- JSON: an onboarding.Draft.
    draft text NOT NULL
);

CREATE TABLE org_requests (
    id uuid NOT NULL PRIMARY KEY,
    account_id uuid NOT NULL REFERENCES accounts (id) ON DELETE CASCADE,
    -- JSON: an onboarding.Proposal.
    proposal text NOT NULL,
    search_text text NOT NULL,
    status text NOT NULL,
    reason text NOT NULL DEFAULT '',
    -- Set once it is approved.
    slug text NOT NULL DEFAULT '',
    created_at timestamptz NOT NULL
);
CREATE INDEX org_requests_by_account ON org_requests (account_id, id);
CREATE INDEX org_requests_by_status ON org_requests (status, id);

CREATE TABLE invitations (
    org_id uuid NOT NULL REFERENCES organizations (id) ON DELETE CASCADE,
    id uuid NOT NULL,
    token_hash text NOT NULL UNIQUE,
    email text NOT NULL,
    -- Whether the link went only to the mailbox, and so proves the address.
    emailed boolean NOT NULL,
    -- Separated by commas.
    role_ids text NOT NULL,
    person_id uuid,
    child_id uuid,
    note text NOT NULL,
    invited_by text NOT NULL,
    search_text text NOT NULL,
    status text NOT NULL,
    expires_at timestamptz NOT NULL,
    created_at timestamptz NOT NULL,
    PRIMARY KEY (org_id, id),
    FOREIGN KEY (org_id, person_id) REFERENCES people (org_id, id) ON DELETE CASCADE,
    FOREIGN KEY (org_id, child_id) REFERENCES people (org_id, id) ON DELETE CASCADE
);
CREATE INDEX invitations_by_email ON invitations (email) WHERE status = 'pending';
