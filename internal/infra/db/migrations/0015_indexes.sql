-- +goose Up
-- Each of these holds every column that a roster page, a search or a roll-up filters on, so the table is not visited.
DROP INDEX guardianships_by_guardian;
CREATE INDEX guardianships_by_guardian ON guardianships (org_id, guardian_id, child_id);
DROP INDEX grants_by_person;
CREATE INDEX grants_by_person ON grants (org_id, person_id, role_id, starts_on, ends_on);
DROP INDEX grants_by_role;
CREATE INDEX grants_by_role ON grants (org_id, role_id, person_id, starts_on, ends_on);
DROP INDEX people_by_account;
CREATE INDEX people_by_account ON people (account_id, org_id, id) WHERE account_id IS NOT NULL;
DROP INDEX organizations_listed;
CREATE INDEX organizations_listed ON organizations (sort_name, id, search_text, parent_id, number_key, zip, status, kind, listed) WHERE listed;
CREATE INDEX people_counted ON people (org_id, joined_at, birthdate, child, account_id, ended_at) WHERE ended_at IS NULL;
CREATE INDEX people_ended ON people (org_id, ended_at, id) WHERE ended_at IS NOT NULL;
