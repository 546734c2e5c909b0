-- +goose Up
CREATE TABLE fundraisers (
    org_id uuid NOT NULL REFERENCES organizations (id) ON DELETE CASCADE,
    id uuid NOT NULL,
    -- JSON: a sales.Draft.
    content text NOT NULL,
    PRIMARY KEY (org_id, id)
);

CREATE TABLE orders (
    org_id uuid NOT NULL,
    id uuid NOT NULL,
    fundraiser_id uuid NOT NULL,
    person_id uuid NOT NULL,
    customer text NOT NULL,
    -- JSON: each sales.Line, at the price of the day.
    items text NOT NULL,
    status text NOT NULL,
    PRIMARY KEY (org_id, id),
    FOREIGN KEY (org_id, fundraiser_id) REFERENCES fundraisers (org_id, id) ON DELETE CASCADE,
    FOREIGN KEY (org_id, person_id) REFERENCES people (org_id, id) ON DELETE CASCADE
);
CREATE INDEX orders_by_fundraiser ON orders (org_id, fundraiser_id);
