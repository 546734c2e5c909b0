-- +goose Up
CREATE TABLE accounts (
    id uuid NOT NULL PRIMARY KEY,
    email text NOT NULL UNIQUE,
    name text NOT NULL,
    password_hash text NOT NULL,
    email_verified boolean NOT NULL DEFAULT FALSE,
    platform_admin boolean NOT NULL DEFAULT FALSE,
    disabled boolean NOT NULL DEFAULT FALSE,
    -- Where to carry on once the address is verified, in whichever browser.
    resume_path text NOT NULL DEFAULT '',
    created_at timestamptz NOT NULL
);
CREATE INDEX accounts_platform_admins ON accounts (id) WHERE platform_admin;

CREATE TABLE sessions (
    id uuid NOT NULL PRIMARY KEY,
    account_id uuid NOT NULL REFERENCES accounts (id) ON DELETE CASCADE,
    token_hash text NOT NULL UNIQUE,
    kind text NOT NULL,
    label text NOT NULL,
    created_at timestamptz NOT NULL,
    last_seen_at timestamptz NOT NULL,
    expires_at timestamptz NOT NULL
);
CREATE INDEX sessions_by_account ON sessions (account_id, id);

CREATE TABLE email_links (
    token_hash text NOT NULL PRIMARY KEY,
    account_id uuid NOT NULL REFERENCES accounts (id) ON DELETE CASCADE,
    purpose text NOT NULL,
    -- The address that the link went to, which is the only one it proves.
    email text NOT NULL,
    expires_at timestamptz NOT NULL
);
CREATE INDEX email_links_by_account ON email_links (account_id);

CREATE TABLE account_events (
    account_id uuid NOT NULL REFERENCES accounts (id) ON DELETE CASCADE,
    id uuid NOT NULL,
    action text NOT NULL,
    summary text NOT NULL,
    created_at timestamptz NOT NULL,
    PRIMARY KEY (account_id, id)
);

CREATE TABLE admin_claims (
    token_hash text NOT NULL PRIMARY KEY,
    expires_at timestamptz NOT NULL
);

CREATE TABLE throttles (
    key_hash text NOT NULL PRIMARY KEY,
    hits integer NOT NULL,
    resets_at timestamptz NOT NULL
);
