-- +goose Up
CREATE TABLE notifications (
    id uuid NOT NULL PRIMARY KEY,
    account_id uuid NOT NULL REFERENCES accounts (id) ON DELETE CASCADE,
    org_id uuid REFERENCES organizations (id) ON DELETE CASCADE,
    topic text NOT NULL,
    title text NOT NULL,
    body text NOT NULL,
    quote text NOT NULL,
    action text NOT NULL,
    path text NOT NULL,
    search_text text NOT NULL,
    unread boolean NOT NULL DEFAULT TRUE,
    dispatched boolean NOT NULL DEFAULT FALSE,
    created_at timestamptz NOT NULL
);
CREATE INDEX notifications_by_account ON notifications (account_id, id);

CREATE INDEX notifications_unread_by_page ON notifications (org_id, path) WHERE unread;

CREATE TABLE outbox (
    id uuid NOT NULL PRIMARY KEY,
    account_id uuid REFERENCES accounts (id) ON DELETE CASCADE,
    org_id uuid REFERENCES organizations (id) ON DELETE CASCADE,
    to_email text NOT NULL,
    to_name text NOT NULL,
    reply_to text NOT NULL,
    unsubscribe_url text NOT NULL,
    subject text NOT NULL,
    text_body text NOT NULL,
    html_body text NOT NULL,
    search_text text NOT NULL,
    status text NOT NULL,
    last_error text NOT NULL DEFAULT '',
    created_at timestamptz NOT NULL
);
CREATE INDEX outbox_by_account ON outbox (account_id);

CREATE TABLE notification_preferences (
    account_id uuid NOT NULL REFERENCES accounts (id) ON DELETE CASCADE,
    topic text NOT NULL,
    by_email boolean NOT NULL,
    by_text boolean NOT NULL,
    PRIMARY KEY (account_id, topic)
);

CREATE TABLE text_numbers (
    account_id uuid NOT NULL PRIMARY KEY REFERENCES accounts (id) ON DELETE CASCADE,
    phone text NOT NULL,
    status text NOT NULL,
    code_hash text NOT NULL,
    code_expires_at timestamptz NOT NULL,
    problem text NOT NULL
);

CREATE TABLE texts (
    account_id uuid NOT NULL REFERENCES accounts (id) ON DELETE CASCADE,
    id uuid NOT NULL,
    phone text NOT NULL,
    body text NOT NULL,
    created_at timestamptz NOT NULL,
    PRIMARY KEY (account_id, id)
);
