-- +goose Up
CREATE TABLE payment_settings (
    org_id uuid NOT NULL PRIMARY KEY REFERENCES organizations (id) ON DELETE CASCADE,
    -- JSON: a ledger.Settings.
    content text NOT NULL
);

-- Rows are only ever added.
CREATE TABLE ledger_entries (
    org_id uuid NOT NULL,
    id uuid NOT NULL,
    person_id uuid NOT NULL,
    kind text NOT NULL,
    -- In minor units. What the person owes is positive.
    amount bigint NOT NULL,
    description text NOT NULL,
    method text NOT NULL,
    -- The charge of a discount, the payment of a refund, or what a reversal undoes.
    parent_id uuid,
    -- No foreign key, as a charge outlives its trip.
    trip_id uuid,
    -- JSON: a ledger.Schedule, for a charge.
    schedule text NOT NULL,
    author_name text NOT NULL,
    created_at timestamptz NOT NULL,
    PRIMARY KEY (org_id, id),
    FOREIGN KEY (org_id, person_id) REFERENCES people (org_id, id) ON DELETE CASCADE
);
CREATE INDEX ledger_entries_by_person ON ledger_entries (org_id, person_id);
CREATE UNIQUE INDEX ledger_entries_reversed_once ON ledger_entries (org_id, parent_id) WHERE kind = 'reversal';

-- What waits for a treasurer: a payment that a family reported, or the charge of someone who withdrew.
CREATE TABLE money_decisions (
    org_id uuid NOT NULL,
    id uuid NOT NULL,
    person_id uuid NOT NULL,
    charge_id uuid,
    amount bigint NOT NULL,
    method text NOT NULL,
    description text NOT NULL,
    author_name text NOT NULL,
    created_at timestamptz NOT NULL,
    PRIMARY KEY (org_id, id),
    FOREIGN KEY (org_id, person_id) REFERENCES people (org_id, id) ON DELETE CASCADE
);
