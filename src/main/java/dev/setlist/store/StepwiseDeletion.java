package dev.setlist.store;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.function.IntFunction;

/**
 * Deletes a run from SQLite in many small commits. One commit could need as much room in the
 * write-ahead log as the run takes, which a full disk does not have. The first commit marks the
 * run, and each new connection finishes marked runs before it does anything else.
 */
final class StepwiseDeletion {
  private static final String MARKED = "(SELECT id FROM runs WHERE epoch = -1)";
  private static final int MAX_STEP = 1024;
  private static final int INCREMENTAL = 2;

  private StepwiseDeletion() {}

  /** Returns whether the run existed. The connection must be in auto-commit mode. */
  static boolean delete(Connection connection, String id) throws SQLException {
    boolean existed = Sql.update(connection, "UPDATE runs SET epoch = -1 WHERE id = ?", id);
    finish(connection);
    return existed;
  }

  /** Finishes any deletion that has begun. The connection must be in auto-commit mode. */
  static void finish(Connection connection) throws SQLException {
    if (Sql.number(connection, "SELECT COUNT(*) FROM " + MARKED) == 0
        && Sql.number(connection, "PRAGMA auto_vacuum") != INCREMENTAL) {
      return;
    }
    // Otherwise each commit would move as many pages as it frees, through the log.
    commit(connection, "PRAGMA auto_vacuum = INCREMENTAL");
    for (String table : List.of("journal", "replies")) {
      String rows = "SELECT rowid FROM " + table + " WHERE run IN " + MARKED;
      inSteps(
          connection,
          "SELECT EXISTS (" + rows + ")",
          size -> "DELETE FROM " + table + " WHERE rowid IN (" + rows + " LIMIT " + size + ")");
    }
    commit(connection, "DELETE FROM runs WHERE id IN " + MARKED);
    inSteps(connection, "PRAGMA freelist_count", size -> "PRAGMA incremental_vacuum(" + size + ")");
    commit(connection, "PRAGMA auto_vacuum = FULL");
  }

  /** Repeats a step until nothing remains, and halves the step's size whenever it does not fit. */
  private static void inSteps(Connection connection, String remaining, IntFunction<String> step)
      throws SQLException {
    int size = MAX_STEP;
    while (Sql.number(connection, remaining) > 0) {
      try {
        commit(connection, step.apply(size));
      } catch (SQLException full) {
        size /= 2;
        if (size == 0) {
          throw full;
        }
      }
    }
  }

  /** The checkpoint lets the next commit write the log from its start. */
  private static void commit(Connection connection, String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.executeUpdate(sql);
      statement.executeUpdate("PRAGMA wal_checkpoint");
    }
  }
}
