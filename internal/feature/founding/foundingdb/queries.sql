-- name: InsertOrgRequest :exec
INSERT INTO public.org_requests (id, account_id, proposal, search_text, status, created_at)
VALUES (@id, @account_id, @proposal, @search_text, 'pending', @created_at);

-- name: OrgRequestsOfAccount :many
SELECT * FROM org_requests WHERE account_id = @account_id ORDER BY status = 'pending' DESC, id DESC LIMIT 50;

-- name: GetOrgRequest :one
SELECT sqlc.embed(r), a.name, a.email, a.email_verified, a.phone FROM org_requests r
JOIN accounts a ON a.id = r.account_id WHERE r.id = @id;

-- name: PendingOrgRequests :many
SELECT sqlc.embed(r), a.name, a.email, a.email_verified, a.phone FROM org_requests r
JOIN accounts a ON a.id = r.account_id
WHERE r.status = 'pending' AND r.id > @after
    AND r.search_text LIKE @like0 AND r.search_text LIKE @like1 AND r.search_text LIKE @like2
        AND r.search_text LIKE @like3
ORDER BY r.id LIMIT @fetch_rows;

-- name: CloseOrgRequest :execrows
UPDATE public.org_requests SET status = @status, reason = @reason, slug = @slug WHERE id = @id AND status = 'pending';
