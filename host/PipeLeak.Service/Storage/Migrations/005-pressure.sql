-- The nodes' static gauge pressures during each conclusive survey, which outlive its records.
ALTER TABLE hearings ADD COLUMN pressure_a DOUBLE PRECISION;
ALTER TABLE hearings ADD COLUMN pressure_b DOUBLE PRECISION;

CREATE TABLE benches (
    node_id TEXT PRIMARY KEY REFERENCES nodes (id),
    span_id TEXT REFERENCES spans (id),
    rig     TEXT NOT NULL -- JSON, as in a rig file
);

-- Orders to wait for a jump in pressure: a bench's for a shot, or a span's for a burst. Also their queue of work:
-- one is due once the captures of both its nodes are complete, unless it is claimed or has a result.
CREATE TABLE watches (
    kind          TEXT NOT NULL,
    owner         TEXT NOT NULL, -- the bench's node, or the span
    start_second  BIGINT NOT NULL,
    end_second    BIGINT NOT NULL, -- of the longest capture that it can give
    node_a        TEXT NOT NULL REFERENCES nodes (id),
    node_b        TEXT NOT NULL REFERENCES nodes (id), -- a shot has its one node twice
    span_id       TEXT REFERENCES spans (id),
    rig           TEXT, -- JSON: the bench's when it was armed
    claims        INTEGER NOT NULL DEFAULT 0,
    claimed_until BIGINT NOT NULL DEFAULT 0,
    result        TEXT, -- JSON, as the API gives it
    curves        TEXT, -- JSON
    evidence      TEXT, -- JSON: what a shot says of its span, for the checks
    PRIMARY KEY (kind, owner, start_second)
);
CREATE INDEX open_watches ON watches (start_second) WHERE result IS NULL;
CREATE INDEX evidence_by_span ON watches (span_id, start_second) WHERE evidence IS NOT NULL;
