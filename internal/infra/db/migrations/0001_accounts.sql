-- +goose Up
CREATE TABLE accounts (
    id uuid NOT NULL PRIMARY KEY,
    email text NOT NULL UNIQUE,
    name text NOT NULL,
    -- Empty for an account that signs in only through a provider.
    password_hash text NOT NULL,
    -- Whether it has an authenticator app or a passkey.
    second_factor boolean NOT NULL DEFAULT FALSE,
    phone text NOT NULL DEFAULT '',
    -- JSON: a roster.Details.
    details text NOT NULL DEFAULT '{}',
    -- File keys of the square photo, and of the picture that it is cut from.
    photo text NOT NULL DEFAULT '',
    photo_source text NOT NULL DEFAULT '',
    email_verified boolean NOT NULL DEFAULT FALSE,
    platform_admin boolean NOT NULL DEFAULT FALSE,
    disabled boolean NOT NULL DEFAULT FALSE,
    disabled_reason text NOT NULL DEFAULT '',
    -- The organization that opens by default, if the account still belongs to it.
    primary_org_id uuid,
    -- Where to carry on once the address is verified, in whichever browser.
    resume_path text NOT NULL DEFAULT '',
    search_text text NOT NULL DEFAULT '',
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

CREATE TABLE identities (
    account_id uuid NOT NULL REFERENCES accounts (id) ON DELETE CASCADE,
    id uuid NOT NULL,
    issuer text NOT NULL,
    subject text NOT NULL,
    label text NOT NULL,
    created_at timestamptz NOT NULL,
    PRIMARY KEY (account_id, id),
    UNIQUE (issuer, subject)
);

CREATE TABLE authenticators (
    account_id uuid NOT NULL PRIMARY KEY REFERENCES accounts (id) ON DELETE CASCADE,
    sealed_secret text NOT NULL,
    -- The latest time step whose code was used, so that none works twice.
    last_step bigint NOT NULL
);

CREATE TABLE recovery_codes (
    account_id uuid NOT NULL REFERENCES accounts (id) ON DELETE CASCADE,
    code_hash text NOT NULL,
    PRIMARY KEY (account_id, code_hash)
);

CREATE TABLE passkeys (
    account_id uuid NOT NULL REFERENCES accounts (id) ON DELETE CASCADE,
    id uuid NOT NULL,
    label text NOT NULL,
    -- JSON: a webauthn.Credential.
    credential text NOT NULL,
    created_at timestamptz NOT NULL,
    PRIMARY KEY (account_id, id)
);

CREATE TABLE platform_settings (
    key text NOT NULL PRIMARY KEY,
    value text NOT NULL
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
