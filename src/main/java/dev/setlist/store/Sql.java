package dev.setlist.store;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** Short helpers for JDBC statements. */
final class Sql {
  /** Reads the current row of a result set. */
  interface RowReader<T> {
    T read(ResultSet row) throws SQLException;
  }

  private Sql() {}

  static void run(Connection connection, String... statements) throws SQLException {
    for (String sql : statements) {
      try (Statement statement = connection.createStatement()) {
        statement.execute(sql);
      }
    }
  }

  /** Returns whether the statement changed any row. */
  static boolean update(Connection connection, String sql, Object... values) throws SQLException {
    try (PreparedStatement statement = connection.prepareStatement(sql)) {
      return bind(statement, values).executeUpdate() > 0;
    }
  }

  static <T> List<T> query(Connection connection, String sql, RowReader<T> reader, Object... values)
      throws SQLException {
    try (PreparedStatement statement = connection.prepareStatement(sql);
        ResultSet rows = bind(statement, values).executeQuery()) {
      List<T> results = new ArrayList<>();
      while (rows.next()) {
        results.add(reader.read(rows));
      }
      return results;
    }
  }

  static <T> Optional<T> first(List<T> rows) {
    return rows.stream().findFirst();
  }

  /** Returns the first cell of a query's result. */
  static long number(Connection connection, String sql) throws SQLException {
    return query(connection, sql, row -> row.getLong(1)).get(0);
  }

  /**
   * Does a read whose result may not fit the heap. If it does not, the supplier throws an {@link
   * OutOfMemoryError}, and the other work of the transaction goes on. Both drivers report a full
   * heap as an SQL error.
   */
  static <T> Supplier<T> unlessOutOfMemory(Connection connection, Database.Work<T> read)
      throws SQLException {
    try {
      T result = read.run(connection);
      return () -> result;
    } catch (OutOfMemoryError full) {
      return () -> {
        throw full;
      };
    } catch (SQLException failure) {
      if (failure.getCause() instanceof OutOfMemoryError
          || "Out of memory".equals(failure.getMessage())) {
        return () -> {
          throw new OutOfMemoryError(failure.getMessage());
        };
      }
      throw failure;
    }
  }

  private static PreparedStatement bind(PreparedStatement statement, Object... values)
      throws SQLException {
    for (int i = 0; i < values.length; i++) {
      statement.setObject(i + 1, values[i]);
    }
    return statement;
  }
}
