-- Also the watch's queue of work: a line is due while it has changes that were not watched, unless it is claimed.
CREATE TABLE gas_lines (
    id            TEXT PRIMARY KEY,
    line          TEXT NOT NULL, -- JSON, as the API takes it
    inlet_node    TEXT REFERENCES nodes (id),
    outlet_node   TEXT REFERENCES nodes (id),
    changes       BIGINT NOT NULL DEFAULT 1,
    watched       BIGINT NOT NULL DEFAULT 0,
    claims        BIGINT NOT NULL DEFAULT 0,
    claimed_until BIGINT NOT NULL DEFAULT 0,
    watch         TEXT, -- JSON, as the API gives it
    curves        TEXT, -- JSON
    evidence      TEXT  -- JSON: what the findings and checks last took from the watch
);
CREATE INDEX gas_lines_by_inlet ON gas_lines (inlet_node);
CREATE INDEX gas_lines_by_outlet ON gas_lines (outlet_node);

CREATE TABLE gas_line_spans (
    span_id TEXT PRIMARY KEY REFERENCES spans (id),
    line_id TEXT NOT NULL REFERENCES gas_lines (id) ON DELETE CASCADE
);

-- Pressures are absolute. What the end nodes read is kept apart from SCADA's readings, as source 'nodes'.
CREATE TABLE gas_readings (
    line_id         TEXT NOT NULL REFERENCES gas_lines (id) ON DELETE CASCADE,
    source          TEXT NOT NULL,
    read_at         BIGINT NOT NULL,
    inlet_pressure  DOUBLE PRECISION,
    outlet_pressure DOUBLE PRECISION,
    inlet_flow      DOUBLE PRECISION,
    outlet_flow     DOUBLE PRECISION,
    PRIMARY KEY (line_id, source, read_at)
);

-- A finding lies on a span or on a gas line, which it outlives.
ALTER TABLE findings ADD COLUMN line_id TEXT;
CREATE INDEX findings_by_line ON findings (line_id);
