-- What each conclusive survey heard. A span's acoustic findings are worked out from these rows alone, with the
-- crew's decisions, so they do not depend on the order of analysis and outlive the records.
CREATE TABLE hearings (
    span_id      TEXT NOT NULL REFERENCES spans (id) ON DELETE CASCADE,
    start_second BIGINT NOT NULL,
    sightings    TEXT NOT NULL, -- JSON; empty if it heard no leak
    PRIMARY KEY (span_id, start_second)
);

CREATE TABLE findings (
    id      TEXT PRIMARY KEY,
    span_id TEXT REFERENCES spans (id),
    method  TEXT NOT NULL,
    status  TEXT NOT NULL,
    urgency BIGINT NOT NULL, -- lowest first
    finding TEXT NOT NULL,   -- JSON, as the API gives it
    basis   TEXT NOT NULL    -- JSON, which belongs to the method
);
CREATE INDEX findings_by_span ON findings (span_id);
CREATE INDEX findings_by_urgency ON findings (urgency, id);

CREATE TABLE webhooks (
    id         TEXT PRIMARY KEY,
    url        TEXT NOT NULL,
    secret     TEXT NOT NULL, -- signing needs it in the clear
    created_at BIGINT NOT NULL
);

-- The outbox: an event on its way to one destination. The row goes once it has arrived.
CREATE TABLE deliveries (
    destination TEXT NOT NULL, -- 'mqtt', or a webhook's id
    event_id    TEXT NOT NULL,
    subject     TEXT NOT NULL,
    revision    INTEGER NOT NULL,
    body        TEXT NOT NULL,
    attempts    INTEGER NOT NULL DEFAULT 0,
    due_at      BIGINT NOT NULL,
    failed_at   BIGINT,        -- set when it is given up
    error       TEXT,          -- of the latest attempt
    PRIMARY KEY (destination, event_id)
);
CREATE INDEX deliveries_in_order ON deliveries (destination, subject, revision);
CREATE INDEX due_deliveries ON deliveries (destination, due_at) WHERE failed_at IS NULL;
