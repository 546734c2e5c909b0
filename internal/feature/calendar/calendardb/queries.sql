-- name: Events :many
SELECT * FROM events WHERE org_id = @org_id AND (@any_id::boolean OR id = @id) ORDER BY id;

-- name: CountEvents :one
SELECT count(*) FROM events WHERE org_id = @org_id;

-- name: Save :exec
INSERT INTO public.events (org_id, id, content, sample, revision, updated_at)
VALUES (@org_id, @id, @content, @sample, @revision, @updated_at)
ON CONFLICT (org_id, id) DO UPDATE
SET content = excluded.content, sample = excluded.sample, revision = excluded.revision,
    updated_at = excluded.updated_at;

-- name: Delete :exec
DELETE FROM public.events WHERE org_id = @org_id AND id = @id;

-- name: DeleteSamples :exec
DELETE FROM public.events WHERE org_id = @org_id AND sample;

-- name: Changes :many
SELECT * FROM event_changes WHERE org_id = @org_id AND (@any_id::boolean OR event_id = @id);

-- name: SaveChange :exec
INSERT INTO public.event_changes (org_id, event_id, series_day, content)
VALUES (@org_id, @event_id, @series_day, @content)
ON CONFLICT (org_id, event_id, series_day) DO UPDATE SET content = excluded.content;

-- name: DeleteChange :exec
DELETE FROM public.event_changes WHERE org_id = @org_id AND event_id = @event_id AND series_day = @series_day;

-- name: Replies :many
SELECT series_day, person_id, going FROM rsvps
WHERE org_id = @org_id AND event_id = @event_id AND series_day >= @first_day AND series_day <= @last_day;

-- name: Reply :exec
INSERT INTO public.rsvps (org_id, event_id, series_day, person_id, going)
VALUES (@org_id, @event_id, @series_day, @person_id, @going)
ON CONFLICT (org_id, event_id, series_day, person_id) DO UPDATE SET going = excluded.going;

-- name: Feed :one
SELECT generation FROM calendar_feeds WHERE account_id = @account_id;

-- name: SaveFeed :exec
INSERT INTO public.calendar_feeds (account_id, generation) VALUES (@account_id, @generation) ON CONFLICT (account_id)
DO UPDATE SET generation = excluded.generation;

-- name: DeleteFeed :exec
DELETE FROM public.calendar_feeds WHERE account_id = @account_id;
