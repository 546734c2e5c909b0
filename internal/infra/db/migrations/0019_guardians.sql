-- +goose Up
-- Whatever was already waiting finds its backer in the audit log. Without one it must be sent or agreed again.
CREATE INDEX audit_entries_for_backfill ON audit_entries (org_id, subject_id, action);
CREATE INDEX frozen_names_for_backfill ON frozen_names (org_id, name);

UPDATE invitations SET inviter_id = (
    SELECT e.actor_id FROM audit_entries e
    WHERE e.org_id = invitations.org_id AND e.subject_id = invitations.id AND e.action = 'invitation.sent' LIMIT 1
) WHERE inviter_id IS NULL;

-- The organization's own invitations, to those who turned 18, were not logged.
UPDATE invitations SET inviter_id = org_id
WHERE invited_by = 'The leaders' AND person_id IS NOT NULL AND NOT EXISTS (
    SELECT 1 FROM audit_entries e
    WHERE e.org_id = invitations.org_id AND e.subject_id = invitations.id AND e.action = 'invitation.sent'
);

-- A sign-in follows a student who transfers, so it may have been set on a record that they have left.
UPDATE accounts SET password_setter_id = (
    SELECT e.actor_id FROM people p JOIN audit_entries e ON e.org_id = p.org_id AND e.subject_id = p.id
    WHERE p.account_id = accounts.id AND e.action = 'student.sign_in_set' ORDER BY e.id DESC LIMIT 1
) WHERE email LIKE '%@students.invalid';

-- Each step of a transfer was logged on both sides, so the receiver is the one who holds a role on the receiving side.
UPDATE transfers SET receiver_id = CASE WHEN started_by = 'receiver' THEN starter_id ELSE (
    SELECT e.actor_id FROM audit_entries e
    JOIN people p ON p.org_id = e.org_id AND p.account_id = e.actor_id
    JOIN grants g ON g.org_id = p.org_id AND g.person_id = p.id
    JOIN roles r ON r.org_id = g.org_id AND r.id = g.role_id
    WHERE e.org_id = transfers.to_org_id AND e.subject_id = transfers.id AND e.action = 'transfer.agreed'
        AND (r.key = 'admin' OR r.permissions LIKE '%people.manage%')
    ORDER BY e.id DESC LIMIT 1
) END WHERE received AND status = 'pending';

-- A leader could agree only for someone who had no account to speak for them.
INSERT INTO transfer_agreements (org_id, transfer_id, person_id, backer_id, as_leader)
SELECT m.org_id, m.transfer_id, m.person_id, m.agreed_by,
    p.account_id IS NULL AND NOT (t.started_by = 'family' AND t.starter_id = m.agreed_by) AND NOT EXISTS (
        SELECT 1 FROM guardianships g JOIN people adult ON adult.org_id = g.org_id AND adult.id = g.guardian_id
        WHERE g.org_id = m.org_id AND g.child_id = m.person_id AND adult.account_id IS NOT NULL
    )
FROM transfer_people m
JOIN transfers t ON t.org_id = m.org_id AND t.id = m.transfer_id
JOIN people p ON p.org_id = m.org_id AND p.id = m.person_id
WHERE m.agreed_by IS NOT NULL;

-- The log named an unlinked guardian only in words, under the name that they had then. Remembering a namesake by
-- mistake costs a leader one more tick. Taking an adult off the roster removed them from their children too.
INSERT INTO removed_guardians (org_id, child_id, id, guardian_id, holder_id, removed_at)
SELECT r.org_id, r.child_id, adult.id, adult.id, adult.account_id, max(r.removed_at)
FROM (
    SELECT e.org_id, e.subject_id AS child_id, n.owner_id AS guardian_id, e.created_at AS removed_at
    FROM audit_entries e JOIN frozen_names n ON n.org_id = e.org_id AND n.name = e.detail
    WHERE e.action = 'guardian.unlinked'
    UNION ALL
    SELECT linked.org_id, linked.subject_id, removal.subject_id, removal.created_at
    FROM audit_entries linked
    JOIN audit_mentions m ON m.org_id = linked.org_id AND m.entry_id = linked.id
    JOIN audit_entries removal ON removal.org_id = m.org_id AND removal.subject_id = m.named_id
    WHERE linked.action = 'guardian.linked' AND removal.action = 'person.removed' AND removal.id > linked.id
) r
JOIN people child ON child.org_id = r.org_id AND child.id = r.child_id
JOIN people adult ON adult.org_id = r.org_id AND adult.id = r.guardian_id
WHERE adult.id <> child.id AND adult.search_text <> '' AND child.search_text <> '' AND NOT EXISTS (
    SELECT 1 FROM guardianships g WHERE g.org_id = r.org_id AND g.child_id = child.id AND g.guardian_id = adult.id
)
GROUP BY r.org_id, r.child_id, adult.id, adult.account_id;

DROP INDEX frozen_names_for_backfill;
DROP INDEX audit_entries_for_backfill;
