-- A removed node and a retired span keep their rows, so that old surveys and findings keep their meaning.

ALTER TABLE nodes ADD COLUMN name TEXT;
ALTER TABLE nodes ADD COLUMN latitude DOUBLE PRECISION;
ALTER TABLE nodes ADD COLUMN longitude DOUBLE PRECISION;
ALTER TABLE nodes ADD COLUMN calibration TEXT; -- JSON; the reference board's if null
ALTER TABLE nodes ADD COLUMN check_in INTEGER NOT NULL DEFAULT 3600;
ALTER TABLE nodes ADD COLUMN crew_from BIGINT; -- GPS seconds
ALTER TABLE nodes ADD COLUMN crew_to BIGINT;
ALTER TABLE nodes ADD COLUMN revision BIGINT NOT NULL DEFAULT 1; -- of its settings
ALTER TABLE nodes ADD COLUMN published_at BIGINT; -- null while the broker may lack its settings or booking
ALTER TABLE nodes ADD COLUMN health BYTEA; -- the latest message, as it came
ALTER TABLE nodes ADD COLUMN seen_at BIGINT;
ALTER TABLE nodes ADD COLUMN removed_at BIGINT;
CREATE INDEX unpublished_nodes ON nodes (id) WHERE published_at IS NULL;

ALTER TABLE spans ADD COLUMN name TEXT;
ALTER TABLE spans ADD COLUMN route TEXT; -- JSON, in order from A
ALTER TABLE spans ADD COLUMN correction TEXT; -- JSON: the latest correction of the speeds in sections
ALTER TABLE spans ADD COLUMN schedule TEXT; -- JSON
ALTER TABLE spans ADD COLUMN next_second BIGINT; -- the first scheduled start that is not yet in orders
ALTER TABLE spans ADD COLUMN retired_at BIGINT;
CREATE INDEX spans_by_next_second ON spans (next_second);

-- One row. A change that must agree with other nodes and spans writes it first, so such changes take turns.
CREATE TABLE fleet (changes BIGINT NOT NULL);
INSERT INTO fleet (changes) VALUES (0);

-- The surveys that were asked for, by hand or by schedule. Only these can be missed.
CREATE TABLE orders (
    span_id      TEXT NOT NULL REFERENCES spans (id),
    start_second BIGINT NOT NULL,
    duration     INTEGER NOT NULL,
    band_low     INTEGER NOT NULL,
    band_high    INTEGER NOT NULL,
    refusal      TEXT, -- a node's, in words for the crew
    PRIMARY KEY (span_id, start_second)
);
CREATE INDEX surveys_by_start ON surveys (start_second, span_id);

-- A node sends these before the blocks of their record.
CREATE TABLE spectra (
    node_id      TEXT NOT NULL REFERENCES nodes (id),
    start_second BIGINT NOT NULL,
    message      BYTEA NOT NULL,
    received_at  BIGINT NOT NULL,
    PRIMARY KEY (node_id, start_second)
);
CREATE INDEX spectra_by_age ON spectra (received_at);
CREATE INDEX records_by_age ON records (last_block_at);
