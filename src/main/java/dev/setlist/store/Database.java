package dev.setlist.store;

import static java.util.Objects.requireNonNull;

import dev.setlist.engine.core.Futures;
import dev.setlist.engine.live.protocol.Refusal;
import dev.setlist.model.BadInputException;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import org.flywaydb.core.api.FlywayException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One database connection, on one thread. All tasks that arrive during a commit go into the next
 * commit, so one disk flush serves every run. Thread-safe.
 */
final class Database implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Database.class);
  private static final int MAX_TASKS_PER_COMMIT = 1000;
  private static final String UNUSABLE = "the store cannot be used just now: ";

  /** Part of a transaction. */
  interface Work<T> {
    T run(Connection connection) throws SQLException;
  }

  /** Work that opens its own connection. */
  interface Repair<T> {
    T run() throws SQLException;
  }

  private record Task<T>(Work<T> work, boolean writes, CompletableFuture<T> reply) {
    /** Does the work, and returns the action that replies after the commit. */
    Runnable run(Connection connection) throws SQLException {
      T result = work.run(connection);
      return () -> reply.complete(result);
    }
  }

  private final Backend backend;
  private final BlockingQueue<Task<?>> tasks = new LinkedBlockingQueue<>();
  private final ExecutorService thread =
      Executors.newSingleThreadExecutor(Futures.daemons("setlist-store"));
  private final Queue<Work<?>> retried = new ConcurrentLinkedQueue<>();
  private @Nullable Connection connection;
  private volatile @Nullable String error;

  /**
   * @throws BadInputException if the store cannot be used
   */
  Database(Backend backend) {
    this.backend = backend;
    try {
      connect();
    } catch (SQLException | FlywayException failure) {
      close();
      throw new BadInputException(
          "the store " + backend.name() + " cannot be opened: " + cause(failure), failure);
    } catch (RuntimeException refusal) {
      close();
      throw refusal;
    }
    keepAlive();
  }

  /** Shows that this server is alive, since another server may end a silent session. */
  @SuppressWarnings("FutureReturnValueIgnored") // A failure is recorded in error.
  private void keepAlive() {
    CompletableFuture.delayedExecutor(1, TimeUnit.SECONDS, thread)
        .execute(
            () -> {
              if (connection != null) {
                query("SELECT 1", row -> true);
              }
              keepAlive();
            });
  }

  /** Queues a read. The future fails with a {@link Refusal} if the store fails. */
  <T> CompletableFuture<T> read(Work<T> work) {
    return submit(new Task<>(work, false, new CompletableFuture<>()));
  }

  /** Queues a write. If the future fails with a {@link Refusal}, the write may still be stored. */
  <T> CompletableFuture<T> write(Work<T> work) {
    return submit(new Task<>(work, true, new CompletableFuture<>()));
  }

  /** Queues a read of one statement. */
  <T> CompletableFuture<List<T>> query(String sql, Sql.RowReader<T> reader, Object... values) {
    return read(open -> Sql.query(open, sql, reader, values));
  }

  /** Queues a read of one statement's first row, if it has any. */
  <T> CompletableFuture<Optional<T>> first(String sql, Sql.RowReader<T> reader, Object... values) {
    return query(sql, reader, values).thenApply(Sql::first);
  }

  /** Queues a write of one statement. The result says whether it changed any row. */
  CompletableFuture<Boolean> update(String sql, Object... values) {
    return write(open -> Sql.update(open, sql, values));
  }

  /**
   * Does this write at the start of every commit until one succeeds. The write must be safe to
   * repeat. The future completes after the first try, whether that failed or not.
   */
  CompletableFuture<?> writeWithRetries(Work<?> work) {
    retried.add(work);
    return read(open -> true).exceptionally(failure -> false);
  }

  /** Runs work on the database's thread, between commits and with the connection closed. */
  <T> CompletableFuture<T> whileDisconnected(Repair<T> repair) {
    if (thread.isShutdown()) {
      return CompletableFuture.failedFuture(stopping());
    }
    return CompletableFuture.supplyAsync(
        () -> {
          disconnect();
          try {
            return repair.run();
          } catch (SQLException failure) {
            throw new Refusal(Refusal.Kind.UNAVAILABLE, UNUSABLE + cause(failure));
          }
        },
        thread);
  }

  String rowLockClause() {
    return backend.rowLockClause();
  }

  /** The latest failure, or empty if a write has succeeded since. */
  Optional<String> error() {
    return Optional.ofNullable(error);
  }

  private <T> CompletableFuture<T> submit(Task<T> task) {
    tasks.add(task);
    try {
      thread.execute(this::commitWaiting);
    } catch (RejectedExecutionException closed) {
      task.reply().completeExceptionally(stopping());
    }
    return task.reply();
  }

  private static Refusal stopping() {
    return new Refusal(Refusal.Kind.UNAVAILABLE, "the server is stopping");
  }

  private void commitWaiting() {
    List<Task<?>> group = new ArrayList<>();
    if (tasks.drainTo(group, MAX_TASKS_PER_COMMIT) == 0) {
      return;
    }
    List<Runnable> replies = new ArrayList<>();
    List<Work<?>> first = List.copyOf(retried);
    try {
      Connection open = connection == null ? connect() : connection;
      for (Work<?> work : first) {
        work.run(open);
      }
      for (Task<?> task : group) {
        replies.add(task.run(open));
      }
      if (group.stream().anyMatch(Task::writes)) {
        backend.beforeCommit(open);
      }
      open.commit();
      first.forEach(retried::remove);
    } catch (SQLException | RuntimeException failure) {
      disconnect();
      if (error == null) {
        LOG.warn("The store {} failed: {}", backend.name(), cause(failure));
      }
      error = UNUSABLE + cause(failure);
      Refusal refusal = new Refusal(Refusal.Kind.UNAVAILABLE, requireNonNull(error));
      group.forEach(task -> task.reply().completeExceptionally(refusal));
      return;
    }
    if (error != null && group.stream().anyMatch(Task::writes)) {
      LOG.warn("The store {} works again", backend.name());
      error = null;
    }
    replies.forEach(Runnable::run);
  }

  private Connection connect() throws SQLException {
    Connection fresh = backend.source().getConnection();
    connection = fresh;
    backend.prepare(fresh);
    StoreVersion.require(backend, fresh);
    backend.recover(fresh);
    fresh.setAutoCommit(false);
    return fresh;
  }

  /** Closing rolls back what is not committed. */
  private void disconnect() {
    try {
      if (connection != null) {
        connection.close();
      }
    } catch (SQLException broken) {
      LOG.debug("A connection did not close", broken);
    }
    connection = null;
  }

  private static String cause(Exception thrown) {
    // Flyway's own message names only the step that failed.
    Throwable failure = thrown;
    while (failure instanceof FlywayException && failure.getCause() != null) {
      failure = failure.getCause();
    }
    String line = String.valueOf(failure.getMessage()).strip().lines().findFirst().orElse("");
    if (failure instanceof SQLException sql && "42501".equals(sql.getSQLState())) {
      return line + "; the role needs CREATE on the database, or must own the schema setlist";
    }
    return line.matches(".*SQLITE_(IOERR|FULL).*") ? SqliteBackend.FULL : line;
  }

  /** Finishes the queued tasks, and then closes the connection. */
  @Override
  public void close() {
    if (!retried.isEmpty()) {
      read(open -> true).exceptionally(failure -> false).join();
    }
    CompletableFuture<?> closed = CompletableFuture.runAsync(this::disconnect, thread);
    thread.shutdown();
    closed.join();
    backend.close();
  }
}
