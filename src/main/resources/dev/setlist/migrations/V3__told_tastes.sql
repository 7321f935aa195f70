-- The same script serves SQLite and PostgreSQL.
-- Format 3 also adds names to the stored JSON, which earlier releases cannot read: told tastes, the
-- gains that demands report to a pool, and more about each pick.

-- The upper bound of a finished run, once it has been asked for.
CREATE TABLE bounds (
  run   VARCHAR(64) PRIMARY KEY REFERENCES runs (id) ON DELETE CASCADE,
  bound DOUBLE PRECISION NOT NULL
);
