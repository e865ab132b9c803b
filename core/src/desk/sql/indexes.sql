-- Everything here is worked out from the records. `{schema}` is `main`, or `built` for Verify's own copy.

CREATE TABLE {schema}.trail (
    seq INTEGER PRIMARY KEY,
    stream TEXT NOT NULL,
    depth INTEGER NOT NULL,
    key BLOB NOT NULL,
    previous INTEGER,
    author TEXT NOT NULL,
    at INTEGER NOT NULL,
    sentence TEXT NOT NULL,
    is_notice INTEGER NOT NULL
) STRICT;
CREATE INDEX {schema}.trail_by_stream ON trail (stream);

-- The records of each stream that no other follows.
CREATE TABLE {schema}.head (
    stream TEXT NOT NULL,
    record BLOB NOT NULL,
    PRIMARY KEY (stream, record)
) STRICT, WITHOUT ROWID;

-- The last record of each key; more than one only after work on a restored backup.
CREATE TABLE {schema}.tip (
    key BLOB NOT NULL,
    seq INTEGER NOT NULL,
    PRIMARY KEY (key, seq)
) STRICT, WITHOUT ROWID;

CREATE TABLE {schema}.session (
    code TEXT NOT NULL,
    date TEXT NOT NULL,
    unfinished INTEGER NOT NULL,
    summary TEXT NOT NULL,
    PRIMARY KEY (code, date)
) STRICT, WITHOUT ROWID;

-- The latest revision of each published price.
CREATE TABLE {schema}.publication (
    code TEXT NOT NULL,
    date TEXT NOT NULL,
    price TEXT NOT NULL,
    PRIMARY KEY (code, date)
) STRICT, WITHOUT ROWID;

-- The same for each of its grades, under a series name like 'mb-cu-0403 er'.
CREATE TABLE {schema}.grade (
    series TEXT NOT NULL,
    date TEXT NOT NULL,
    price TEXT NOT NULL,
    PRIMARY KEY (series, date)
) STRICT, WITHOUT ROWID;

-- The trades with an id that counted in each published price, or were confidential there.
CREATE TABLE {schema}.trade (
    code TEXT NOT NULL,
    id TEXT NOT NULL,
    date TEXT NOT NULL,
    terms TEXT NOT NULL,
    PRIMARY KEY (code, id, date)
) STRICT, WITHOUT ROWID;

-- The sessions whose latest revision was published more than once, or was withheld on another desk.
CREATE TABLE {schema}.dispute (
    code TEXT NOT NULL,
    date TEXT NOT NULL,
    PRIMARY KEY (code, date)
) STRICT, WITHOUT ROWID;

-- What each source gave to each published price.
CREATE TABLE {schema}.contribution (
    source TEXT NOT NULL,
    code TEXT NOT NULL,
    date TEXT NOT NULL,
    detail TEXT NOT NULL,
    PRIMARY KEY (code, date, source)
) STRICT, WITHOUT ROWID;

-- The calls that gave no point, by the date of the sessions that they were made for.
CREATE TABLE {schema}.call (
    date TEXT NOT NULL,
    market TEXT NOT NULL,
    depth INTEGER NOT NULL,
    record BLOB NOT NULL,
    detail TEXT NOT NULL,
    PRIMARY KEY (date, market, depth, record)
) STRICT, WITHOUT ROWID;

-- The records that made something public. One that repeats an earlier one's event has no row.
CREATE TABLE {schema}.event (
    seq INTEGER PRIMARY KEY,
    name TEXT NOT NULL UNIQUE
) STRICT;

-- The records about notices and the masthead: what each did, and to what.
CREATE TABLE {schema}.announcement (
    seq INTEGER PRIMARY KEY,
    deed TEXT NOT NULL,
    subject TEXT NOT NULL
) STRICT;
CREATE INDEX {schema}.announcement_by_subject ON announcement (deed, subject);

CREATE TABLE {schema}.series (
    series TEXT PRIMARY KEY,
    name TEXT NOT NULL
) STRICT, WITHOUT ROWID;

-- A value that was taken back leaves its row, with no price, to outrank the record that entered it.
CREATE TABLE {schema}.observation (
    series TEXT NOT NULL,
    date TEXT NOT NULL,
    price TEXT,
    depth INTEGER NOT NULL,
    record BLOB NOT NULL,
    PRIMARY KEY (series, date)
) STRICT, WITHOUT ROWID;
