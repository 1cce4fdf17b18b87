-- Secrets are kept only as salted hashes. Revoking one deletes its row.

CREATE TABLE api_keys (
    id         TEXT PRIMARY KEY,
    name       TEXT NOT NULL,
    role       TEXT NOT NULL,
    hash       TEXT NOT NULL,
    created_at BIGINT NOT NULL
);

CREATE TABLE node_credentials (
    node_id   TEXT PRIMARY KEY REFERENCES nodes (id) ON DELETE CASCADE,
    hash      TEXT NOT NULL,
    issued_at BIGINT NOT NULL
);
