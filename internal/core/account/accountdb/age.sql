-- name: InsertMinor :exec
INSERT INTO public.minor_accounts (account_id, birthdate) VALUES (@account_id, @birthdate);

-- name: SweepMinors :exec
DELETE FROM public.minor_accounts WHERE birthdate <= @born_by;

-- name: StudentPlace :one
SELECT org_id, id FROM people WHERE account_id = @account_id::uuid AND ended_at IS NULL;

-- name: InsertParentNotice :exec
INSERT INTO public.parent_notices (token_hash, email, expires_at) VALUES (@token_hash, @email, @expires_at);

-- name: ParentNotice :one
SELECT email FROM parent_notices WHERE token_hash = @token_hash AND expires_at > @now;

-- name: ExpireParentNotices :exec
UPDATE public.parent_notices SET expires_at = @now WHERE email = @email;

-- name: DeleteNoticeMail :exec
DELETE FROM public.outbox WHERE account_id IS NULL AND org_id IS NULL
    AND to_email IN (SELECT n.email FROM parent_notices n WHERE n.expires_at <= @now)
    AND to_email NOT IN (SELECT n.email FROM parent_notices n WHERE n.expires_at > @now);

-- name: DeleteParentNotices :exec
DELETE FROM public.parent_notices WHERE expires_at <= @now;

-- name: SetPasswordSetter :exec
UPDATE public.accounts SET password_setter_id = @setter::uuid WHERE id = @id;

-- name: ClearPasswordSetter :exec
UPDATE public.accounts SET password_setter_id = NULL WHERE id = @id;

-- name: BirthdateByEmail :one
SELECT m.birthdate FROM accounts a JOIN minor_accounts m ON m.account_id = a.id WHERE a.email = @email;

-- name: RecordedAgeByEmail :one
SELECT p.birthdate, p.child FROM accounts a JOIN people p ON p.account_id = a.id
WHERE a.email = @email AND p.org_id = @org_id AND p.ended_at IS NULL;
