-- +goose Up
-- What one process tells the others for a short while.
CREATE TABLE leases (
    key text NOT NULL PRIMARY KEY,
    value text NOT NULL,
    -- Unix milliseconds.
    expires bigint NOT NULL
);
