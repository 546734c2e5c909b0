-- name: GetKeyProof :one
SELECT value FROM platform_settings WHERE key = 'secret_key_proof';

-- name: SetKeyProof :exec
INSERT INTO public.platform_settings (key, value) VALUES ('secret_key_proof', @value)
ON CONFLICT (key) DO UPDATE SET value = excluded.value WHERE @overwrite::boolean;
