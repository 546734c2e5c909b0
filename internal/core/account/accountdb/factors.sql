-- name: RefreshSecondFactor :exec
UPDATE public.accounts SET second_factor = (
    EXISTS (SELECT 1 FROM authenticators a WHERE a.account_id = @id)
        OR EXISTS (SELECT 1 FROM passkeys p WHERE p.account_id = @id)
) WHERE accounts.id = @id;

-- name: GetAuthenticator :one
SELECT sealed_secret, last_step FROM authenticators WHERE account_id = @account_id;

-- name: SetAuthenticator :exec
INSERT INTO public.authenticators (account_id, sealed_secret, last_step)
VALUES (@account_id, @sealed_secret, @last_step)
ON CONFLICT (account_id) DO UPDATE SET sealed_secret = excluded.sealed_secret, last_step = excluded.last_step;

-- name: DeleteAuthenticator :execrows
DELETE FROM public.authenticators WHERE account_id = @account_id;

-- name: InsertRecoveryCode :exec
INSERT INTO public.recovery_codes (account_id, code_hash) VALUES (@account_id, @code_hash);

-- name: SpendRecoveryCode :execrows
DELETE FROM public.recovery_codes WHERE account_id = @account_id AND code_hash = @code_hash;

-- name: CountRecoveryCodes :one
SELECT count(*) FROM recovery_codes WHERE account_id = @account_id;

-- name: DeleteRecoveryCodes :exec
DELETE FROM public.recovery_codes WHERE account_id = @account_id;

-- name: ListPasskeys :many
SELECT * FROM passkeys WHERE account_id = @account_id ORDER BY id;

-- name: SavePasskey :exec
INSERT INTO public.passkeys (account_id, id, label, credential, created_at)
VALUES (@account_id, @id, @label, @credential, @created_at)
ON CONFLICT (account_id, id) DO UPDATE SET credential = excluded.credential;

-- name: DeletePasskey :execrows
DELETE FROM public.passkeys WHERE account_id = @account_id AND id = @id;

-- name: DeletePasskeys :exec
DELETE FROM public.passkeys WHERE account_id = @account_id;

-- name: AccountOfIdentity :one
SELECT a.* FROM identities i JOIN accounts a ON a.id = i.account_id WHERE i.issuer = @issuer AND i.subject = @subject;

-- name: ListIdentities :many
SELECT id, label, created_at FROM identities WHERE account_id = @account_id ORDER BY id;

-- name: InsertIdentity :exec
INSERT INTO public.identities (account_id, id, issuer, subject, label, created_at)
VALUES (@account_id, @id, @issuer, @subject, @label, @created_at);

-- name: DeleteIdentity :execrows
DELETE FROM public.identities WHERE account_id = @account_id AND id = @id;

-- name: DeleteIdentities :exec
DELETE FROM public.identities WHERE account_id = @account_id;
