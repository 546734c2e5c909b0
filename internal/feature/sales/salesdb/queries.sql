-- name: Fundraisers :many
SELECT id, content FROM fundraisers WHERE org_id = @org_id ORDER BY id DESC;

-- name: SaveFundraiser :exec
INSERT INTO public.fundraisers (org_id, id, content) VALUES (@org_id, @id, @content) ON CONFLICT (org_id, id) DO UPDATE
SET content = excluded.content;

-- name: Orders :many
SELECT o.id, o.person_id, o.customer, o.items, o.status, p.first_name, p.last_name FROM orders o
JOIN people p ON p.org_id = o.org_id AND p.id = o.person_id
WHERE o.org_id = @org_id AND o.fundraiser_id = @fundraiser_id ORDER BY p.sort_name, p.id, o.id;

-- name: AddOrder :exec
INSERT INTO public.orders (org_id, id, fundraiser_id, person_id, customer, items, status)
VALUES (@org_id, @id, @fundraiser_id, @person_id, @customer, @items, @status);

-- name: SetStatus :exec
UPDATE public.orders SET status = @status WHERE org_id = @org_id AND id = @id;

-- name: DeleteOrder :exec
DELETE FROM public.orders WHERE org_id = @org_id AND id = @id;
