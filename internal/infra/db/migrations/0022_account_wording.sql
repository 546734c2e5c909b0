-- +goose Up
-- JSON: the summary as a message with its arguments. It is empty in a row that holds only English text.
ALTER TABLE account_events ADD COLUMN wording text NOT NULL DEFAULT '';
