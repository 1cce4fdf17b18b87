-- Runs on SQLite and on PostgreSQL. Columns named *_at and *_until hold Unix milliseconds, start_second is on the
-- GPS scale, and everything else is SI.

CREATE TABLE nodes (
    id            TEXT PRIMARY KEY,
    registered_at BIGINT NOT NULL
);

-- A node may be an end of any number of spans.
CREATE TABLE spans (
    id       TEXT PRIMARY KEY,
    node_a   TEXT NOT NULL REFERENCES nodes (id),
    node_b   TEXT NOT NULL REFERENCES nodes (id),
    sections TEXT NOT NULL, -- JSON, in order from A
    CHECK (node_a <> node_b)
);
CREATE INDEX spans_by_node_a ON spans (node_a);
CREATE INDEX spans_by_node_b ON spans (node_b);

CREATE TABLE records (
    node_id       TEXT NOT NULL REFERENCES nodes (id),
    start_second  BIGINT NOT NULL,
    block_count   INTEGER NOT NULL,
    last_block_at BIGINT NOT NULL,
    completed_at  BIGINT,
    PRIMARY KEY (node_id, start_second)
);
CREATE INDEX incomplete_records ON records (node_id, last_block_at, start_second) WHERE completed_at IS NULL;

-- Messages are kept as they came, so a record can always be analysed again.
CREATE TABLE blocks (
    node_id      TEXT NOT NULL,
    start_second BIGINT NOT NULL,
    block_index  INTEGER NOT NULL,
    message      BYTEA NOT NULL,
    PRIMARY KEY (node_id, start_second, block_index),
    FOREIGN KEY (node_id, start_second) REFERENCES records (node_id, start_second) ON DELETE CASCADE
);

-- Pressure captures, kept as records are.
CREATE TABLE captures (
    node_id       TEXT NOT NULL REFERENCES nodes (id),
    start_second  BIGINT NOT NULL,
    block_count   INTEGER NOT NULL,
    last_block_at BIGINT NOT NULL,
    completed_at  BIGINT,
    PRIMARY KEY (node_id, start_second)
);
CREATE INDEX incomplete_captures ON captures (node_id, last_block_at, start_second) WHERE completed_at IS NULL;

CREATE TABLE capture_blocks (
    node_id      TEXT NOT NULL,
    start_second BIGINT NOT NULL,
    block_index  INTEGER NOT NULL,
    message      BYTEA NOT NULL,
    PRIMARY KEY (node_id, start_second, block_index),
    FOREIGN KEY (node_id, start_second) REFERENCES captures (node_id, start_second) ON DELETE CASCADE
);

-- Also the queue of work: a survey is due once both its records are complete, unless it is claimed or analysed.
CREATE TABLE surveys (
    span_id       TEXT NOT NULL REFERENCES spans (id),
    start_second  BIGINT NOT NULL,
    opened_at     BIGINT NOT NULL,
    waiting       INTEGER NOT NULL DEFAULT 0, -- 1 from when a record is found missing until one is completed
    claims        INTEGER NOT NULL DEFAULT 0,
    claimed_until BIGINT NOT NULL DEFAULT 0,
    analysed_at   BIGINT,
    result        TEXT, -- JSON
    PRIMARY KEY (span_id, start_second)
);
CREATE INDEX due_surveys ON surveys (opened_at) WHERE analysed_at IS NULL AND waiting = 0;
