-- Format 2 keeps the records as they are.

-- A waiting record is due to be looked at again when it needs nothing and has not been set aside.
ALTER TABLE waiting ADD COLUMN needs BLOB;
ALTER TABLE waiting ADD COLUMN is_aside INTEGER NOT NULL DEFAULT 0;
ALTER TABLE waiting ADD COLUMN author BLOB;
CREATE INDEX waiting_by_need ON waiting (needs, is_aside);

-- Records that are not here yet, and that a colleague in good standing holds.
CREATE TABLE vouched (id BLOB PRIMARY KEY) STRICT, WITHOUT ROWID;
INSERT INTO vouched SELECT id FROM waiting;

-- When the laptop that holds each key last sent anything, by its own clock.
CREATE TABLE heard (key BLOB PRIMARY KEY, at INTEGER NOT NULL) STRICT, WITHOUT ROWID;

CREATE TABLE shared_key (id BLOB PRIMARY KEY, charter TEXT NOT NULL) STRICT;

CREATE TABLE wrapped_secrets (
    reader BLOB NOT NULL,
    digest BLOB NOT NULL,
    bytes BLOB NOT NULL,
    PRIMARY KEY (reader, digest)
) STRICT;

-- Parts of a record or a file too large for one parcel, until all have come.
CREATE TABLE piece (
    whole BLOB NOT NULL,
    part INTEGER NOT NULL,
    bytes BLOB NOT NULL,
    PRIMARY KEY (whole, part)
) STRICT;

DROP TABLE parcel_record;
ALTER TABLE parcel RENAME TO old_parcel;

-- Each folder or hub that this copy has synced with.
CREATE TABLE place (
    id INTEGER PRIMARY KEY,
    name TEXT NOT NULL UNIQUE,
    desk BLOB,
    cursor TEXT NOT NULL DEFAULT '',
    losses INTEGER NOT NULL DEFAULT 0,
    watermark TEXT
) STRICT;

CREATE TABLE parcel (
    id INTEGER PRIMARY KEY,
    place INTEGER NOT NULL REFERENCES place ON DELETE CASCADE,
    shelf INTEGER NOT NULL,
    name TEXT NOT NULL,
    size INTEGER NOT NULL,
    -- 'unread', 'taken', 'put' (and not yet seen there), 'locked', 'passed' (by `reader`) or 'refused'.
    state TEXT NOT NULL,
    shared_key BLOB,
    reader BLOB,
    cause TEXT,
    whole BLOB,
    part INTEGER,
    UNIQUE (place, shelf, name)
) STRICT;
CREATE INDEX parcel_by_state ON parcel (place, state);
CREATE INDEX parcel_by_whole ON parcel (whole) WHERE whole IS NOT NULL;

-- The records and files that each parcel carries.
CREATE TABLE carried (
    item BLOB NOT NULL,
    parcel INTEGER NOT NULL REFERENCES parcel ON DELETE CASCADE,
    PRIMARY KEY (item, parcel)
) STRICT, WITHOUT ROWID;
CREATE INDEX carried_by_parcel ON carried (parcel);

-- The shared keys that each parcel hands to each reader.
CREATE TABLE handed (
    parcel INTEGER NOT NULL REFERENCES parcel ON DELETE CASCADE,
    sender BLOB NOT NULL,
    reader BLOB NOT NULL,
    shared_key BLOB NOT NULL,
    PRIMARY KEY (parcel, reader, shared_key)
) STRICT, WITHOUT ROWID;

-- Bundles that format 1 took from a folder need not be read again.
INSERT INTO place (name, desk) SELECT DISTINCT folder, (SELECT id FROM record WHERE seq = 1) FROM old_parcel;
INSERT INTO parcel (place, shelf, name, size, state)
SELECT place.id, 0, old_parcel.name, reading ->> '$.Taken.size', 'taken'
FROM old_parcel JOIN place ON place.name = folder WHERE reading ->> '$.Taken.size' IS NOT NULL;
DROP TABLE old_parcel;
DELETE FROM preference WHERE name LIKE 'synced %';
