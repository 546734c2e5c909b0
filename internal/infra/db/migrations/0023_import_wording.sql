-- +goose Up
-- JSON: the problems as messages with their arguments. It is empty in a row that holds only English text.
ALTER TABLE import_changes ADD COLUMN wording text NOT NULL DEFAULT '';
