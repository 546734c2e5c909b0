-- name: Settings :one
SELECT content FROM payment_settings WHERE org_id = @org_id;

-- name: SaveSettings :exec
INSERT INTO public.payment_settings (org_id, content) VALUES (@org_id, @content) ON CONFLICT (org_id) DO UPDATE
SET content = excluded.content;

-- name: CountAmounts :one
SELECT (SELECT count(*) FROM ledger_entries e WHERE e.org_id = @org_id::uuid) + (SELECT count(*) FROM money_decisions d
    WHERE d.org_id = @org_id::uuid)
    + (SELECT count(*) FROM orders o WHERE o.org_id = @org_id::uuid)
    + (SELECT count(*) FROM checkouts c
        WHERE c.org_id = @org_id::uuid AND c.amount > 0 AND c.status IN ('open', 'processing'));

-- name: AddEntry :exec
INSERT INTO public.ledger_entries (
    org_id, id, person_id, kind, amount, description, method, parent_id, trip_id, schedule,
    author_id, author_name, reporter_id, created_at
) VALUES (
    @org_id, @id, @person_id, @kind, @amount, @description, @method, @parent_id, @trip_id, @schedule,
    @author_id, @author_name, @reporter_id, @created_at
);

-- name: OfPeople :many
SELECT * FROM ledger_entries WHERE org_id = @org_id AND person_id = ANY(string_to_array(@people::text, ',')::uuid[])
ORDER BY id;

-- name: OfOrg :many
SELECT sqlc.embed(e), p.first_name, p.last_name FROM ledger_entries e
JOIN people p ON p.org_id = e.org_id AND p.id = e.person_id
WHERE e.org_id = @org_id ORDER BY p.sort_name, p.id, e.id;

-- name: Decisions :many
SELECT sqlc.embed(d), p.first_name, p.last_name FROM money_decisions d
JOIN people p ON p.org_id = d.org_id AND p.id = d.person_id
WHERE d.org_id = @org_id ORDER BY d.id;

-- name: InQuestion :many
SELECT charge_id, duplicate FROM money_decisions
WHERE org_id = @org_id AND person_id = @person_id AND charge_id IS NOT NULL;

-- name: AddDecision :exec
INSERT INTO public.money_decisions (
    org_id, id, person_id, charge_id, duplicate, amount, method, description, author_id, author_name, created_at
) VALUES (
    @org_id, @id, @person_id, @charge_id, @duplicate, @amount, @method, @description, @author_id, @author_name,
    @created_at
);

-- name: DeleteDecision :exec
DELETE FROM public.money_decisions WHERE org_id = @org_id AND (id = @id OR charge_id = @id);

-- A decision that an upgrade made has the ID of its charge.
-- name: OrgsWithUntoldDecisions :many
SELECT DISTINCT org_id FROM money_decisions WHERE id = charge_id;

-- name: UntoldDecisions :many
SELECT id, person_id FROM money_decisions WHERE org_id = @org_id AND id = charge_id ORDER BY id;
