-- +goose Up
CREATE TABLE stripe_connections (
    org_id uuid NOT NULL PRIMARY KEY REFERENCES organizations (id) ON DELETE CASCADE,
    -- The key and the webhook's secret, encrypted.
    sealed text NOT NULL,
    live boolean NOT NULL,
    banks boolean NOT NULL,
    heard_at timestamptz
);

-- One visit to Stripe: to pay or, with no amount, to save a payment method.
CREATE TABLE checkouts (
    org_id uuid NOT NULL REFERENCES organizations (id) ON DELETE CASCADE,
    id uuid NOT NULL,
    account_id uuid REFERENCES accounts (id) ON DELETE SET NULL,
    amount bigint NOT NULL,
    currency text NOT NULL,
    status text NOT NULL,
    session_id text NOT NULL,
    intent_id text NOT NULL,
    url text NOT NULL,
    created_at timestamptz NOT NULL,
    -- When to ask Stripe about it again.
    check_at timestamptz,
    PRIMARY KEY (org_id, id)
);
CREATE INDEX checkouts_by_session ON checkouts (org_id, session_id);
CREATE INDEX checkouts_by_intent ON checkouts (org_id, intent_id);
CREATE INDEX checkouts_by_account ON checkouts (account_id);
CREATE INDEX checkouts_to_check ON checkouts (check_at) WHERE check_at IS NOT NULL;

-- One person's part of a checkout.
CREATE TABLE checkout_shares (
    org_id uuid NOT NULL,
    id uuid NOT NULL,
    checkout_id uuid NOT NULL,
    person_id uuid NOT NULL,
    amount bigint NOT NULL,
    -- The payment in the ledger, once it is paid.
    entry_id uuid,
    PRIMARY KEY (org_id, id),
    FOREIGN KEY (org_id, checkout_id) REFERENCES checkouts (org_id, id) ON DELETE CASCADE,
    FOREIGN KEY (org_id, person_id) REFERENCES people (org_id, id) ON DELETE CASCADE
);
CREATE INDEX checkout_shares_by_checkout ON checkout_shares (org_id, checkout_id);
CREATE INDEX checkout_shares_by_person ON checkout_shares (org_id, person_id);

-- Money that goes back: a refund or a dispute.
CREATE TABLE checkout_returns (
    org_id uuid NOT NULL,
    id uuid NOT NULL,
    checkout_id uuid NOT NULL,
    -- Set for a refund that was issued here.
    share_id uuid,
    stripe_id text NOT NULL,
    amount bigint NOT NULL,
    status text NOT NULL,
    -- JSON: the refunds that it put in the ledger, each with its share.
    entries text NOT NULL,
    PRIMARY KEY (org_id, id),
    FOREIGN KEY (org_id, checkout_id) REFERENCES checkouts (org_id, id) ON DELETE CASCADE
);
CREATE INDEX checkout_returns_by_checkout ON checkout_returns (org_id, checkout_id);

CREATE TABLE saved_methods (
    org_id uuid NOT NULL REFERENCES organizations (id) ON DELETE CASCADE,
    id uuid NOT NULL,
    -- Empty while it waits to be detached at Stripe.
    account_id uuid REFERENCES accounts (id) ON DELETE SET NULL,
    customer_id text NOT NULL,
    method_id text NOT NULL,
    label text NOT NULL,
    PRIMARY KEY (org_id, id)
);
CREATE INDEX saved_methods_by_account ON saved_methods (account_id);
