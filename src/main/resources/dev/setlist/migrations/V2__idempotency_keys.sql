-- The same script serves SQLite and PostgreSQL.
-- Format 2 also adds names to the stored JSON, which a release that reads format 1 cannot read.

-- The replies to a run's latest requests that had an Idempotency-Key. Each body is one entry in JSON.
CREATE TABLE replies (
  run    VARCHAR(64) NOT NULL REFERENCES runs (id) ON DELETE CASCADE,
  number BIGINT NOT NULL,
  body   BYTEA  NOT NULL,
  PRIMARY KEY (run, number)
);

-- The Idempotency-Key that a run was started with.
CREATE TABLE start_keys (
  key_digest     VARCHAR(64) PRIMARY KEY,
  request_digest VARCHAR(64) NOT NULL,
  run            VARCHAR(64) NOT NULL UNIQUE REFERENCES runs (id) ON DELETE CASCADE,
  reply          BYTEA  -- null until the run has started
);

-- The latest comparisons and load tests. Both documents are gzipped JSON.
CREATE TABLE jobs (
  id         VARCHAR(64) PRIMARY KEY,
  kind       VARCHAR(64) NOT NULL,  -- compare or load
  created_ms BIGINT NOT NULL,
  heading    BYTEA  NOT NULL,       -- what a list shows
  body       BYTEA  NOT NULL        -- the heading, the plan and the result
);

-- PostgreSQL refuses to update a table without a primary key once it is published for replication.
-- SQLite cannot add a primary key to a table, so the table is rebuilt.
ALTER TABLE pulse RENAME TO old_pulse;
CREATE TABLE pulse (
  id    INTEGER PRIMARY KEY,
  heard TIMESTAMP WITH TIME ZONE
);
INSERT INTO pulse (id, heard) SELECT 1, MAX(heard) FROM old_pulse;
DROP TABLE old_pulse;
-- A run that has finished or failed. Such a run is loaded only when a request needs it.
CREATE TABLE summaries (
  run      VARCHAR(64) PRIMARY KEY REFERENCES runs (id) ON DELETE CASCADE,
  state    VARCHAR(16) NOT NULL,
  ended_ms BIGINT NOT NULL,
  status   BYTEA  NOT NULL,  -- its status, in JSON
  listed   BYTEA  NOT NULL   -- its entry in the list of runs, in JSON
);
CREATE INDEX summaries_by_end ON summaries (ended_ms, run);
CREATE INDEX runs_by_creation ON runs (created_ms, id);
