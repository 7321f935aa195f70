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

-- Each body is a JSON list of entries. One that is gzipped is a checkpoint, and stands for all before.
CREATE TABLE journal (
  run    VARCHAR(64) NOT NULL REFERENCES runs (id) ON DELETE CASCADE,
  number BIGINT NOT NULL,
  body   BYTEA  NOT NULL,
  PRIMARY KEY (run, number)
);

-- One row: when a member of a cluster was last heard of. While that is recent, no node founds another.
CREATE TABLE pulse (
  heard TIMESTAMP WITH TIME ZONE
);
INSERT INTO pulse (heard) VALUES (NULL);
