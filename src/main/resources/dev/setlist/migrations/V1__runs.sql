-- The same script serves SQLite and PostgreSQL.

CREATE TABLE runs (
  id         VARCHAR(64) PRIMARY KEY,
  created_ms BIGINT NOT NULL,
  epoch      BIGINT NOT NULL,  -- rises with each claim; a write under an older one does nothing
  owner      TEXT   NOT NULL   -- the address of the server that claimed it last
);

-- The scenario as it was posted, in gzipped JSON.
CREATE TABLE origins (
  run  VARCHAR(64) PRIMARY KEY REFERENCES runs (id) ON DELETE CASCADE,
  body BYTEA NOT NULL
);

-- Each body is a JSON list of entries. A run's first row may be a checkpoint, which is gzipped.
CREATE TABLE journal (
  run    VARCHAR(64) NOT NULL REFERENCES runs (id) ON DELETE CASCADE,
  number BIGINT NOT NULL,
  body   BYTEA  NOT NULL,
  PRIMARY KEY (run, number)
);
