-- +goose Up
CREATE TABLE events (
    org_id uuid NOT NULL REFERENCES organizations (id) ON DELETE CASCADE,
    id uuid NOT NULL,
    -- JSON: a calendar.Draft.
    content text NOT NULL,
    sample boolean NOT NULL,
    revision integer NOT NULL,
    updated_at timestamptz NOT NULL,
    PRIMARY KEY (org_id, id)
);

CREATE TABLE event_changes (
    org_id uuid NOT NULL,
    event_id uuid NOT NULL,
    -- The day that the series gives this occurrence, wherever it has moved to.
    series_day text NOT NULL,
    -- JSON: a calendar.Change.
    content text NOT NULL,
    PRIMARY KEY (org_id, event_id, series_day),
    FOREIGN KEY (org_id, event_id) REFERENCES events (org_id, id) ON DELETE CASCADE
);

CREATE TABLE rsvps (
    org_id uuid NOT NULL,
    event_id uuid NOT NULL,
    -- Empty for an event that does not repeat, so that answers move with it.
    series_day text NOT NULL,
    person_id uuid NOT NULL,
    going boolean NOT NULL,
    PRIMARY KEY (org_id, event_id, series_day, person_id),
    FOREIGN KEY (org_id, event_id) REFERENCES events (org_id, id) ON DELETE CASCADE,
    FOREIGN KEY (org_id, person_id) REFERENCES people (org_id, id) ON DELETE CASCADE
);

CREATE TABLE calendar_feeds (
    account_id uuid NOT NULL PRIMARY KEY REFERENCES accounts (id) ON DELETE CASCADE,
    -- Sealed into the feed's address, which stops working when this changes.
    generation uuid NOT NULL
);

CREATE TABLE memories (
    org_id uuid NOT NULL,
    id uuid NOT NULL,
    person_id uuid NOT NULL,
    body text NOT NULL,
    -- JSON: the file keys of each photo, followed by its thumbnail's.
    files text NOT NULL,
    status text NOT NULL,
    reason text NOT NULL,
    created_at timestamptz NOT NULL,
    PRIMARY KEY (org_id, id),
    FOREIGN KEY (org_id, person_id) REFERENCES people (org_id, id) ON DELETE CASCADE
);
CREATE INDEX memories_by_status ON memories (org_id, status, id);

CREATE TABLE inquiries (
    org_id uuid NOT NULL REFERENCES organizations (id) ON DELETE CASCADE,
    id uuid NOT NULL,
    -- A member who asked; a visitor has an email instead.
    person_id uuid,
    name text NOT NULL,
    email text NOT NULL,
    body text NOT NULL,
    answer text NOT NULL DEFAULT '',
    answered_by text NOT NULL DEFAULT '',
    created_at timestamptz NOT NULL,
    PRIMARY KEY (org_id, id),
    FOREIGN KEY (org_id, person_id) REFERENCES people (org_id, id) ON DELETE CASCADE
);

CREATE TABLE sites (
    org_id uuid NOT NULL PRIMARY KEY REFERENCES organizations (id) ON DELETE CASCADE,
    description text NOT NULL DEFAULT '',
    website text NOT NULL DEFAULT '',
    checklist_hidden boolean NOT NULL DEFAULT FALSE
);

CREATE TABLE former_slugs (
    org_id uuid NOT NULL REFERENCES organizations (id) ON DELETE CASCADE,
    slug text NOT NULL UNIQUE,
    PRIMARY KEY (org_id, slug)
);

CREATE TABLE starter_content (
    kind text NOT NULL REFERENCES org_kinds (key),
    -- "events", or the key of a library.Kind.
    shelf text NOT NULL,
    title text NOT NULL,
    body text NOT NULL,
    -- For an event, which repeats weekly: 0 is Sunday.
    weekday integer NOT NULL DEFAULT 0,
    start_time text NOT NULL DEFAULT '',
    PRIMARY KEY (kind, shelf, title)
);
INSERT INTO starter_content (kind, shelf, title, body, weekday, start_time)
    SELECT key, 'events', 'Youth night', 'Games, supper and a short talk.', 3, '18:30' FROM org_kinds WHERE NOT network AND NOT numbered;
INSERT INTO starter_content (kind, shelf, title, body, weekday, start_time)
    SELECT key, 'events', label || ' meeting', 'Wear your uniform, and bring your handbook.', 2, '18:00' FROM org_kinds WHERE numbered;
INSERT INTO starter_content (kind, shelf, title, body, weekday, start_time)
    SELECT key, 'events', 'Leaders’ call', 'News from each part of the network.', 4, '12:00' FROM org_kinds WHERE network;
INSERT INTO starter_content (kind, shelf, title, body)
    SELECT key, 'resources', 'Mission trip packing list', 'Work clothes, closed shoes, a water bottle, a sleeping bag and a Bible.' FROM org_kinds WHERE NOT network AND NOT numbered;
INSERT INTO starter_content (kind, shelf, title, body)
    SELECT key, 'resources', 'Camp packing list', 'A sleeping bag, rain gear, a flashlight, a mess kit and spare socks.' FROM org_kinds WHERE numbered;
INSERT INTO starter_content (kind, shelf, title, body)
    SELECT key, 'resources', 'Welcome pack for new leaders', 'Whom to call, what to send us, and when.' FROM org_kinds WHERE network;
INSERT INTO starter_content (kind, shelf, title, body)
    SELECT key, 'faqs', 'Can my ' || child_word || ' bring a friend?', 'Yes. Tell a leader first, so that we have a number for their parent.' FROM org_kinds WHERE NOT network;
INSERT INTO starter_content (kind, shelf, title, body)
    SELECT key, 'faqs', 'How does our organization join?', 'Open Network in your own organization, and ask to join ours.' FROM org_kinds WHERE network;
