package dev.setlist.store;

import dev.setlist.model.BadInputException;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import org.flywaydb.core.Flyway;

/** The store's format version. Each version has a script in {@code dev/setlist/migrations}. */
final class StoreVersion {
  static final int CURRENT = 3;

  private static final String HISTORY = "format_history";

  private StoreVersion() {}

  /** Brings a new or older store up to date, and refuses a newer one. */
  static void require(Backend backend, Connection connection) throws SQLException {
    int found = of(backend, connection);
    if (found > CURRENT) {
      throw new BadInputException(
          ("the store %s has format %s, from a newer release; this one reads up to %s. Upgrade"
                  + " Setlist, or name another with --store")
              .formatted(backend.name(), found, CURRENT));
    }
    // Flyway is slow to load, so skip it when there is nothing to migrate.
    if (found < CURRENT) {
      migrate(backend, CURRENT);
    }
  }

  static void migrate(Backend backend, int format) {
    Flyway.configure()
        .dataSource(backend.source())
        .schemas(backend.schema())
        .table(HISTORY)
        .locations("classpath:dev/setlist/migrations")
        .target(Integer.toString(format))
        .load()
        .migrate();
  }

  private static int of(Backend backend, Connection connection) throws SQLException {
    try (ResultSet tables =
        connection.getMetaData().getTables(null, backend.schema(), HISTORY, null)) {
      if (!tables.next()) {
        return 0;
      }
    }
    String sql = "SELECT MAX(CAST(version AS INTEGER)) FROM " + HISTORY + " WHERE success";
    return (int) Sql.number(connection, sql);
  }
}
