package dev.setlist.store;

import java.sql.Connection;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/**
 * The advisory lock that keeps a second server off a PostgreSQL store. When a connection is lost
 * silently, its session keeps the lock for hours, so this class ends such sessions. Only the
 * database thread uses it.
 */
final class PostgresLock {
  /** A server that is alive sends a statement every second, so at least one within this wait. */
  private static final int WAIT_SECONDS = 3;

  private static final String NOT_AVAILABLE = "55P03";

  /** The sessions that hold the lock. A 64-bit key is listed in two halves. */
  private static final String HOLDERS =
      """
      FROM pg_locks JOIN pg_stat_activity USING (pid)
      WHERE locktype = 'advisory' AND granted AND datname = current_database() AND objsubid = 1
        AND (classid::bigint << 32 | objid::bigint) = hashtext(?)
      """;

  /** Another role's activity is hidden, so its sessions count as alive. */
  private static final String FIND_ALIVE =
      "SELECT 1 "
          + HOLDERS
          + "AND (usename <> current_user OR state_change IS NULL"
          + " OR state_change > now() - ? * interval '1s')";

  private static final String END_SILENT =
      "SELECT pg_terminate_backend(pid) "
          + HOLDERS
          + "AND state_change < now() - ? * interval '1s'";

  /** A session's process id may be reused, but not with the same start time. */
  private static final String SESSION = "pid || ' ' || extract(epoch FROM backend_start)";

  private final String key;
  private final boolean shared;
  private final int silenceSeconds;
  private @Nullable String previousSession;

  /**
   * @param silenceSeconds how long another server's session may be silent before it is ended
   */
  PostgresLock(String key, boolean shared, int silenceSeconds) {
    this.key = key;
    this.shared = shared;
    this.silenceSeconds = silenceSeconds;
  }

  /** Takes the lock for a fresh connection. Returns false if a live server holds it. */
  boolean acquire(Connection connection) throws SQLException {
    Sql.run(connection, "SET lock_timeout = '" + WAIT_SECONDS + "s'");
    endPreviousSession(connection);
    for (int waited = 0; waited <= silenceSeconds + 2 * WAIT_SECONDS; waited += WAIT_SECONDS) {
      if (await(connection)) {
        return true;
      }
      if (any(connection, FIND_ALIVE, key, WAIT_SECONDS)) {
        return false;
      }
      any(connection, END_SILENT, key, silenceSeconds);
    }
    return false;
  }

  /** Waits until the session is gone, so that no commit of it can follow one of the new session. */
  private void endPreviousSession(Connection connection) throws SQLException {
    String end =
        "SELECT pg_terminate_backend(pid), pg_sleep(0.05) FROM pg_stat_activity WHERE "
            + SESSION
            + " = ?";
    for (int tries = 0; previousSession != null && any(connection, end, previousSession); tries++) {
      if (tries == 100) {
        throw new SQLException("the session of the lost connection has not ended yet");
      }
    }
    String own = "SELECT " + SESSION + " FROM pg_stat_activity WHERE pid = pg_backend_pid()";
    previousSession = Sql.query(connection, own, row -> row.getString(1)).get(0);
  }

  private boolean await(Connection connection) throws SQLException {
    try {
      return any(
          connection, "SELECT pg_advisory_lock" + (shared ? "_shared" : "") + "(hashtext(?))", key);
    } catch (SQLException failure) {
      if (NOT_AVAILABLE.equals(failure.getSQLState())) {
        return false;
      }
      throw failure;
    }
  }

  private static boolean any(Connection connection, String sql, Object... values)
      throws SQLException {
    return !Sql.query(connection, sql, row -> true, values).isEmpty();
  }
}
