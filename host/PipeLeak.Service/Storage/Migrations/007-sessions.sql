-- Who is signed in to the console. A row starts as a one-time code or as a session, and ends with its key, if any.

CREATE TABLE sessions (
    id         TEXT PRIMARY KEY,
    kind       TEXT NOT NULL,
    key_id     TEXT REFERENCES api_keys (id) ON DELETE CASCADE,
    name       TEXT NOT NULL,
    role       TEXT NOT NULL,
    hash       TEXT NOT NULL,
    expires_at BIGINT NOT NULL
);
