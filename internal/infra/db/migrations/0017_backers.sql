-- +goose Up
-- JSON: what the row says, as messages with their arguments. It is empty in a row that holds English text instead.
ALTER TABLE audit_entries ADD COLUMN wording text NOT NULL DEFAULT '';
ALTER TABLE notifications ADD COLUMN wording text NOT NULL DEFAULT '';
ALTER TABLE looks ADD COLUMN wording text NOT NULL DEFAULT '';

-- The IDs of whoever and whatever it names, separated by commas.
ALTER TABLE outbox ADD COLUMN mentions text NOT NULL DEFAULT '';
ALTER TABLE texts ADD COLUMN mentions text NOT NULL DEFAULT '';

-- The account behind each stored name. None has a foreign key, as the row outlives the account.
ALTER TABLE clearances ADD COLUMN recorder_id uuid;
ALTER TABLE consents ADD COLUMN recorder_id uuid;
ALTER TABLE consents ADD COLUMN revoker_id uuid;
ALTER TABLE inquiries ADD COLUMN answerer_id uuid;
ALTER TABLE join_requests ADD COLUMN decider_id uuid;
ALTER TABLE ledger_entries ADD COLUMN author_id uuid;
ALTER TABLE money_decisions ADD COLUMN author_id uuid;
ALTER TABLE request_messages ADD COLUMN leader_id uuid;
-- The account that reported a payment, and so wrote its description.
ALTER TABLE ledger_entries ADD COLUMN reporter_id uuid;

-- Whether the charge is in question because a merge left its person with two of it.
ALTER TABLE money_decisions ADD COLUMN duplicate boolean NOT NULL DEFAULT FALSE;

-- The accounts that stand behind what waits. It takes effect only while they could still do it.
-- An invitation that the organization itself sent holds the organization's ID.
ALTER TABLE invitations ADD COLUMN inviter_id uuid;
ALTER TABLE affiliations ADD COLUMN child_backer_id uuid;
ALTER TABLE affiliations ADD COLUMN old_backer_id uuid;
ALTER TABLE affiliations ADD COLUMN new_backer_id uuid;
ALTER TABLE transfers ADD COLUMN receiver_id uuid;
-- For a student's sign-in, the account that chose its password.
ALTER TABLE accounts ADD COLUMN password_setter_id uuid;

-- Whether the record takes only a name and a photo from its account's profile.
ALTER TABLE people ADD COLUMN contacts_withheld boolean NOT NULL DEFAULT FALSE;

-- Each account that has agreed to one person's part of a transfer.
CREATE TABLE transfer_agreements (
    org_id uuid NOT NULL,
    transfer_id uuid NOT NULL,
    person_id uuid NOT NULL,
    backer_id uuid NOT NULL,
    -- Whether it spoke as a leader of the organization being left, and not as family.
    as_leader boolean NOT NULL,
    PRIMARY KEY (org_id, transfer_id, person_id, backer_id),
    FOREIGN KEY (org_id, transfer_id) REFERENCES transfers (org_id, id) ON DELETE CASCADE,
    FOREIGN KEY (org_id, person_id) REFERENCES people (org_id, id) ON DELETE CASCADE
);
CREATE INDEX transfer_agreements_by_person ON transfer_agreements (org_id, person_id);

-- Guardians whom a leader took away from a child.
CREATE TABLE removed_guardians (
    org_id uuid NOT NULL,
    child_id uuid NOT NULL,
    id uuid NOT NULL,
    -- NULL if they were removed in an organization that the child has since transferred from.
    guardian_id uuid,
    -- Their account, by which they are known under any other record.
    holder_id uuid REFERENCES accounts (id) ON DELETE SET NULL,
    removed_at timestamptz NOT NULL,
    PRIMARY KEY (org_id, child_id, id),
    FOREIGN KEY (org_id, child_id) REFERENCES people (org_id, id) ON DELETE CASCADE,
    FOREIGN KEY (org_id, guardian_id) REFERENCES people (org_id, id) ON DELETE CASCADE
);
CREATE INDEX removed_guardians_by_guardian ON removed_guardians (org_id, guardian_id);
CREATE INDEX removed_guardians_by_holder ON removed_guardians (holder_id);

-- Where each guardian stands on erasing a child whom they share.
CREATE TABLE erasure_answers (
    org_id uuid NOT NULL,
    child_id uuid NOT NULL,
    guardian_id uuid NOT NULL,
    -- agreed, told or objected.
    answer text NOT NULL,
    created_at timestamptz NOT NULL,
    PRIMARY KEY (org_id, child_id, guardian_id),
    FOREIGN KEY (org_id, child_id) REFERENCES people (org_id, id) ON DELETE CASCADE,
    FOREIGN KEY (org_id, guardian_id) REFERENCES people (org_id, id) ON DELETE CASCADE
);
CREATE INDEX erasure_answers_by_guardian ON erasure_answers (org_id, guardian_id);

-- The accounts that were a child's guardians until one of the two left, here or where the child transferred from.
CREATE TABLE past_guardians (
    org_id uuid NOT NULL,
    child_id uuid NOT NULL,
    holder_id uuid NOT NULL REFERENCES accounts (id) ON DELETE CASCADE,
    PRIMARY KEY (org_id, child_id, holder_id),
    FOREIGN KEY (org_id, child_id) REFERENCES people (org_id, id) ON DELETE CASCADE
);
CREATE INDEX past_guardians_by_holder ON past_guardians (holder_id, org_id);
