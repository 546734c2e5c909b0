-- name: Trips :many
SELECT * FROM trips WHERE org_id = @org_id AND ends_on >= @since ORDER BY starts_on, id;

-- name: Trip :one
SELECT * FROM trips WHERE org_id = @org_id AND id = @id;

-- name: SaveTrip :exec
INSERT INTO public.trips (org_id, id, name, place, description, starts_on, ends_on, cost, capacity, listed, updated_at)
VALUES (@org_id, @id, @name, @place, @description, @starts_on, @ends_on, @cost, @capacity, @listed, @updated_at)
ON CONFLICT (org_id, id) DO UPDATE SET name = excluded.name, place = excluded.place, description = excluded.description,
    starts_on = excluded.starts_on, ends_on = excluded.ends_on, cost = excluded.cost,
    capacity = excluded.capacity, listed = excluded.listed, updated_at = excluded.updated_at;

-- name: DeleteTrip :exec
DELETE FROM public.trips WHERE org_id = @org_id AND id = @id;

-- name: Requirements :many
SELECT * FROM requirements WHERE org_id = @org_id AND trip_id = ANY(string_to_array(@trips::text, ',')::uuid[])
ORDER BY id;

-- name: TripOfRequirement :one
SELECT trip_id FROM requirements WHERE org_id = @org_id AND id = @id;

-- name: SaveRequirement :exec
INSERT INTO public.requirements (org_id, id, trip_id, name, kind, wording, due_on, children_only)
VALUES (@org_id, @id, @trip_id, @name, @kind, @wording, @due_on, @children_only)
ON CONFLICT (org_id, id) DO UPDATE
SET name = excluded.name, wording = excluded.wording, due_on = excluded.due_on, children_only = excluded.children_only;

-- name: DeleteRequirement :exec
DELETE FROM public.requirements WHERE org_id = @org_id AND id = @id;

-- Someone who left and came back does not get their old place in line.
-- name: Line :many
SELECT e.trip_id, e.person_id, e.told FROM enrolments e JOIN people p ON p.org_id = e.org_id AND p.id = e.person_id
WHERE e.org_id = @org_id AND e.trip_id = ANY(string_to_array(@trips::text, ',')::uuid[]) AND p.ended_at IS NULL
    AND e.created_at >= p.joined_at ORDER BY e.line;

-- name: Enroll :exec
INSERT INTO public.enrolments (org_id, trip_id, person_id, line, told, created_at)
VALUES (@org_id, @trip_id, @person_id, (SELECT coalesce(max(e.line), 0) + 1 FROM enrolments e
    WHERE e.org_id = @org_id AND e.trip_id = @trip_id), @told, @created_at)
ON CONFLICT (org_id, trip_id, person_id) DO UPDATE
SET line = excluded.line, told = excluded.told, created_at = excluded.created_at;

-- name: Withdraw :exec
DELETE FROM public.enrolments WHERE org_id = @org_id AND trip_id = @trip_id AND person_id = @person_id;

-- name: DropStaleEnrollments :exec
DELETE FROM public.enrolments AS e
WHERE e.org_id = @org_id AND e.person_id = ANY(string_to_array(@people::text, ',')::uuid[]) AND NOT EXISTS (
    SELECT 1 FROM people p
    WHERE p.org_id = e.org_id AND p.id = e.person_id AND p.ended_at IS NULL AND e.created_at >= p.joined_at
);

-- name: TripsOfPerson :many
SELECT trip_id FROM enrolments WHERE org_id = @org_id AND person_id = @person_id ORDER BY trip_id;

-- name: MarkTold :exec
UPDATE public.enrolments SET told = TRUE WHERE org_id = @org_id AND trip_id = @trip_id AND person_id = @person_id;

-- name: OrgsWithWaitingLists :many
SELECT DISTINCT e.org_id FROM enrolments e JOIN trips t ON t.org_id = e.org_id AND t.id = e.trip_id
WHERE NOT e.told AND t.starts_on >= @since;

-- name: WithWaitingLists :many
SELECT DISTINCT e.trip_id FROM enrolments e JOIN trips t ON t.org_id = e.org_id AND t.id = e.trip_id
WHERE e.org_id = @org_id AND NOT e.told AND t.starts_on >= @since;

-- name: Documents :many
SELECT r.trip_id, d.id, d.requirement_id, d.person_id, d.state, d.valid_until, d.reason,
    (d.signed_text = r.wording)::boolean AS same_wording
FROM requirements r JOIN documents d ON d.org_id = r.org_id AND d.requirement_id = r.id
WHERE r.org_id = @org_id AND r.trip_id = ANY(string_to_array(@trips::text, ',')::uuid[]) ORDER BY d.id;

-- name: History :many
SELECT * FROM documents WHERE org_id = @org_id AND requirement_id = @requirement_id AND person_id = @person_id
ORDER BY id DESC;

-- name: AddDocument :exec
INSERT INTO public.documents (org_id, id, requirement_id, person_id, state, file_key, file_type, signed_text,
    signed_name, valid_until, reason, author_id, author_name, created_at)
VALUES (@org_id, @id, @requirement_id, @person_id, @state, @file_key, @file_type, @signed_text, @signed_name,
    @valid_until, @reason, @author_id, @author_name, @created_at);

-- name: Judge :exec
UPDATE public.documents SET state = @state, reason = @reason WHERE org_id = @org_id AND id = @id;

-- name: ReplacedFiles :many
SELECT d.id, d.file_key FROM requirements r JOIN documents d ON d.org_id = r.org_id AND d.requirement_id = r.id
WHERE r.org_id = @org_id AND d.person_id = @person_id AND d.file_key <> '' AND EXISTS (
    SELECT 1 FROM documents newer
    WHERE newer.org_id = d.org_id AND newer.requirement_id = d.requirement_id AND newer.person_id = d.person_id
        AND newer.id > d.id
);

-- name: DropReturnedTwins :many
DELETE FROM public.documents AS t
WHERE t.org_id = @org_id AND t.person_id = @person_id AND t.state = 'returned' AND (
    SELECT newest.state FROM documents newest
    WHERE newest.org_id = t.org_id AND newest.requirement_id = t.requirement_id AND newest.person_id = @twin_id::uuid
    ORDER BY newest.id DESC LIMIT 1
) IN ('accepted', 'paper')
RETURNING file_key;

-- name: ForgetFile :exec
UPDATE public.documents SET file_key = '' WHERE org_id = @org_id AND id = @id;

-- name: FilesOf :many
SELECT file_key FROM documents
WHERE org_id = @org_id AND requirement_id = ANY(string_to_array(@requirements::text, ',')::uuid[]) AND file_key <> '';
