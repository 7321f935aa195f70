package dev.setlist.store;

import static java.util.Objects.requireNonNull;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.Map;
import javax.sql.DataSource;
import org.postgresql.ds.PGSimpleDataSource;

/** PostgreSQL, with the tables in a schema of their own. */
final class PostgresBackend implements Backend {
  private static final String SCHEMA = "setlist";
  static final int TIMEOUT_SECONDS = 10;

  private final PGSimpleDataSource source = new PGSimpleDataSource();
  private final String name;
  private final PostgresLock lock;

  /**
   * @param shared whether the nodes of a cluster use it together
   */
  PostgresBackend(String url, Map<String, String> environment, boolean shared, int timeoutSeconds) {
    this.name = PostgresUrl.withoutQuery(url);

    source.setConnectTimeout(timeoutSeconds / 2);
    source.setSocketTimeout(timeoutSeconds);
    source.setCurrentSchema(SCHEMA);
    PostgresUrl.apply(url, environment, source);
    source.setApplicationName(SCHEMA);
    if (source.getSocketFactory() == null) {
      source.setSocketFactory(WriteTimeoutSockets.class.getName());
    }
    // A server that was silent for longer than its timeout has given up on its connection.
    lock = new PostgresLock(schema(), shared, timeoutSeconds * 3 / 2);
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public DataSource source() {
    return source;
  }

  @Override
  public String schema() {
    return requireNonNull(source.getCurrentSchema());
  }

  @Override
  public void prepare(Connection connection) throws SQLException {
    Sql.run(
        connection,
        "SELECT set_config('synchronous_commit', 'on', false) WHERE"
            + " current_setting('synchronous_commit') = 'off'",
        "SET idle_in_transaction_session_timeout = '5s'");
    if (!lock.acquire(connection)) {
      throw new Store.InUse(name);
    }
  }

  @Override
  public String rowLockClause() {
    return " FOR SHARE";
  }

  /**
   * The timeout on idle transactions misses a transaction that froze halfway through a statement.
   */
  @Override
  public void breakLocks(Connection connection) throws SQLException {
    Sql.run(
        connection,
        """
        SELECT pg_terminate_backend(pid) FROM pg_stat_activity
        WHERE application_name = 'setlist' AND datname = current_database() AND usename = current_user
          AND wait_event IN ('ClientRead', 'ClientWrite') AND xact_start < now() - interval '10 seconds'
        """);
  }
}
