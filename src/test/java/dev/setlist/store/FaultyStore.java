package dev.setlist.store;

import dev.setlist.testing.Databases;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import javax.sql.DataSource;

/** A real store whose commits fail on demand. It does not flush to the disk. */
public final class FaultyStore implements AutoCloseable {
  /**
   * How a commit fails.
   *
   * @param commitsBefore how many commits succeed first
   * @param stored whether the commit is stored although it reports a failure
   * @param lasting whether all later commits fail too, until {@link #repair}
   */
  public record Fault(int commitsBefore, boolean stored, boolean lasting) {}

  private interface Interceptor {
    Object call(Method method, Object[] arguments) throws Throwable;
  }

  /** Spreads even a small checkpoint over several commits. */
  static final int SMALL_CHECKPOINT_ROWS = 1024;

  public final Store store;
  private Fault fault;
  private long lostCommits;
  private long ambiguousCommits;

  public FaultyStore(Path folder) {
    this(new SqliteBackend(folder));
  }

  public static FaultyStore onPostgres() {
    return new FaultyStore(
        new PostgresBackend(Databases.create(), Databases.ENVIRONMENT, false, 10));
  }

  private FaultyStore(Backend real) {
    store =
        new Store(
            proxy(
                Backend.class,
                (method, arguments) -> {
                  Object result = invoke(real, method, arguments);
                  if (method.getName().equals("prepare") && real instanceof SqliteBackend) {
                    Sql.run((Connection) arguments[0], "PRAGMA synchronous = OFF");
                  }
                  return result instanceof DataSource source ? faulty(source) : result;
                }),
            SMALL_CHECKPOINT_ROWS);
  }

  public synchronized void inject(Fault next) {
    fault = next;
  }

  public synchronized void repair() {
    fault = null;
  }

  public synchronized long lostCommits() {
    return lostCommits;
  }

  public synchronized long ambiguousCommits() {
    return ambiguousCommits;
  }

  private DataSource faulty(DataSource source) {
    return proxy(
        DataSource.class,
        (method, arguments) -> {
          Object result = invoke(source, method, arguments);
          return result instanceof Connection connection ? faulty(connection) : result;
        });
  }

  private Connection faulty(Connection connection) {
    return proxy(
        Connection.class,
        (method, arguments) -> {
          if (!method.getName().equals("commit")) {
            return invoke(connection, method, arguments);
          }
          commit(connection);
          return null;
        });
  }

  private synchronized void commit(Connection connection) throws SQLException {
    Fault due = fault;
    if (due == null || due.commitsBefore() > 0) {
      fault = due == null ? null : new Fault(due.commitsBefore() - 1, due.stored(), due.lasting());
      connection.commit();
      return;
    }
    fault = due.lasting() ? new Fault(0, false, true) : null;
    if (due.stored()) {
      connection.commit();
      ambiguousCommits++;
    } else {
      lostCommits++;
    }
    throw new SQLException("an injected fault");
  }

  private static <T> T proxy(Class<T> type, Interceptor interceptor) {
    return type.cast(
        Proxy.newProxyInstance(
            FaultyStore.class.getClassLoader(),
            new Class<?>[] {type},
            (proxy, method, arguments) -> interceptor.call(method, arguments)));
  }

  private static Object invoke(Object target, Method method, Object[] arguments) throws Throwable {
    try {
      return method.invoke(target, arguments);
    } catch (InvocationTargetException thrown) {
      throw thrown.getCause();
    }
  }

  @Override
  public void close() {
    repair();
    store.close();
  }
}
