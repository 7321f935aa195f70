package dev.setlist.store;

import dev.setlist.engine.core.Futures;
import dev.setlist.engine.live.journal.Entry;
import dev.setlist.engine.live.protocol.RequestKey;
import dev.setlist.model.BadInputException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Keeps runs in a database, so that they survive a restart. Thread-safe. Its futures fail with a
 * {@link Refusal}.
 */
public final class Store implements AutoCloseable {
  private static final int PROBE_BYTES = 1 << 18;
  private static final String OUTLINE =
      """
      SELECT (SELECT COALESCE(SUM(LENGTH(body)), 0) FROM origins WHERE run = id)
        + (SELECT COALESCE(SUM(LENGTH(body)), 0) FROM journal WHERE run = id)
        + (SELECT COALESCE(SUM(LENGTH(body)), 0) FROM replies WHERE run = id),
        (SELECT COUNT(*) FROM summaries WHERE run = id) FROM runs WHERE id = ?
      """;

  /** Another server has the store. */
  public static final class InUse extends RuntimeException {
    private static final long serialVersionUID = 1L;

    InUse(String name) {
      super(
          "the store %s is in use by another server; stop that one, or name another with --store"
              .formatted(name));
    }
  }

  /**
   * A stored run that only this server may now write to.
   *
   * @param rows the run's latest checkpoint, if any, and the journal rows after it
   * @param replies the run's latest replies to requests with an idempotency key
   */
  public record Claim(RunJournal journal, byte[] stored, List<byte[]> rows, List<byte[]> replies) {
    /** Decodes the run's input. This is slow, so call it off the database thread. */
    public RunInput input(LongConsumer progress) {
      return Codec.read(stored, RunInput.class, progress);
    }

    /** Decodes the run's entries. This is slow, so call it off the database thread. */
    public List<Entry> past(LongConsumer progress) {
      return Stream.concat(
              rows.stream().flatMap(row -> Stream.of(Codec.read(row, Entry[].class, progress))),
              replies.stream().map(row -> Codec.read(row, Entry.class, progress)))
          .toList();
    }
  }

  /**
   * A stored run.
   *
   * @param owner the address of the server that claimed it last; empty if none has
   */
  public record Listing(String id, String owner, long createdMillis) {}

  /**
   * What is known of a stored run before it is read.
   *
   * @param bytes the size of the rows that loading the run reads
   * @param summarized whether the run is over and has its summary
   */
  public record Outline(long bytes, boolean summarized) {}

  record Row(long number, byte[] body) {
    static Row read(ResultSet row) throws SQLException {
      return new Row(row.getLong(1), row.getBytes(2));
    }
  }

  private final Backend backend;
  private final int checkpointRowBytes;
  private final Database database;
  private final ExecutorService packer =
      Executors.newSingleThreadExecutor(Futures.daemons("setlist-checkpoints"));

  Store(Backend backend) {
    this(backend, CheckpointRows.ROW_BYTES);
  }

  Store(Backend backend, int checkpointRowBytes) {
    this.checkpointRowBytes = checkpointRowBytes;
    this.backend = backend;
    this.database = new Database(backend);
  }

  /**
   * Opens a folder or a PostgreSQL database, and sets it up if it is new.
   *
   * @param environment the environment variables, which may hold the password
   * @param shared whether the nodes of a cluster use it together
   * @throws BadInputException if it cannot be used
   * @throws InUse if another server has it
   */
  public static Store open(String location, Map<String, String> environment, boolean shared) {
    if (location.startsWith("jdbc:postgresql:")) {
      return new Store(
          new PostgresBackend(location, environment, shared, PostgresBackend.TIMEOUT_SECONDS));
    }
    if (!isFolder(location)) {
      throw new BadInputException(
          "--store: must be a folder, none, or like"
              + " jdbc:postgresql://HOST:5432/DATABASE?user=NAME");
    }
    if (shared) {
      throw new BadInputException("a cluster needs PostgreSQL: give --store jdbc:postgresql://...");
    }
    return new Store(new SqliteBackend(Path.of(location)));
  }

  /** A mistyped URL must not become a folder, whose name would show its password. */
  static boolean isFolder(String location) {
    return !location.isBlank()
        && !location.matches("(?is)\\W*jdbc:.*|postgres(ql)?:.*|.*(://|password\\s*=).*");
  }

  public String name() {
    return backend.name();
  }

  /**
   * Stores a new run and its idempotency key, if any, in one commit. The future fails with {@link
   * StartKeys.Taken}, and nothing is stored, if another run has the key.
   */
  @SuppressWarnings("FutureReturnValueIgnored") // The refusal need not wait for the deletion.
  public CompletableFuture<RunJournal> create(String id, RunInput input, @Nullable RequestKey key) {
    byte[] packed = Codec.pack(input);
    AtomicBoolean sent = new AtomicBoolean();
    return database
        .write(
            connection -> {
              sent.set(true);
              insert(connection, id, input.createdMillis(), packed);
              boolean isFirst = key == null || StoredStartKeys.insert(connection, key, id);
              if (!isFirst) {
                remove(connection, id);
              }
              return isFirst;
            })
        .whenComplete(
            (isFirst, failure) -> {
              // A failed commit may have been stored. With a key, a retry may already have claimed
              // the run.
              if (failure != null && sent.get()) {
                String sql =
                    "DELETE FROM runs WHERE id = ?" + (key == null ? "" : " AND epoch = 0");
                database.writeWithRetries(connection -> Sql.update(connection, sql, id));
              }
            })
        .thenApply(
            isFirst -> {
              if (!isFirst) {
                throw new StartKeys.Taken();
              }
              return journal(id, 0, 0, 0);
            });
  }

  public JobArchive jobs() {
    return new StoredJobArchive(database);
  }

  public StartKeys startKeys() {
    return new StoredStartKeys(database);
  }

  public Summaries summaries() {
    return new Summaries(database);
  }

  private static void insert(Connection connection, String id, long createdMillis, byte[] input)
      throws SQLException {
    String sql = "INSERT INTO runs (id, created_ms, epoch, owner) VALUES (?, ?, 0, '')";
    Sql.update(connection, sql, id, createdMillis);
    Sql.update(connection, "INSERT INTO origins (run, body) VALUES (?, ?)", id, input);
  }

  /** Takes over a run, if it exists. The previous owner can no longer write to the run. */
  public CompletableFuture<Optional<Claim>> claim(String id, String owner) {
    String sql = "UPDATE runs SET epoch = epoch + 1, owner = ? WHERE id = ?";
    return database
        .write(
            connection -> {
              backend.breakLocks(connection);
              Sql.update(connection, sql, owner, id);
              return Sql.unlessOutOfMemory(connection, open -> read(open, id));
            })
        .thenApply(Supplier::get);
  }

  /**
   * Reads a run without taking it over, and so without a write. Only its sole owner may do this.
   */
  public CompletableFuture<Optional<Claim>> reopen(String id) {
    return database
        .read(connection -> Sql.unlessOutOfMemory(connection, open -> read(open, id)))
        .thenApply(Supplier::get);
  }

  private Optional<Claim> read(Connection connection, String id) throws SQLException {
    String sql = "SELECT epoch, body FROM runs JOIN origins ON run = id WHERE id = ?";
    List<Row> origin = Sql.query(connection, sql, Row::read, id);
    if (origin.isEmpty()) {
      return Optional.empty();
    }
    List<Row> rows = rows(connection, "journal", id);
    List<Row> replies = rows(connection, "replies", id);
    RunJournal journal = journal(id, origin.get(0).number(), lastNumber(rows), lastNumber(replies));
    // A crash may have left rows from before the latest checkpoint.
    int checkpoint = CheckpointRows.latest(rows);
    if (checkpoint > 0) {
      journal.deleteRowsBefore(rows.get(checkpoint).number());
    }
    List<byte[]> kept = replies.stream().map(Row::body).toList();
    return Optional.of(
        new Claim(journal, origin.get(0).body(), CheckpointRows.toReplay(rows), kept));
  }

  /** Empty if there is no such run. */
  public CompletableFuture<Optional<Outline>> outline(String id) {
    return database.first(OUTLINE, row -> new Outline(row.getLong(1), row.getLong(2) > 0), id);
  }

  private static List<Row> rows(Connection connection, String table, String id)
      throws SQLException {
    String sql = "SELECT number, body FROM " + table + " WHERE run = ? ORDER BY number";
    return Sql.query(connection, sql, Row::read, id);
  }

  private static long lastNumber(List<Row> rows) {
    return rows.isEmpty() ? 0 : rows.get(rows.size() - 1).number();
  }

  private RunJournal journal(String id, long epoch, long lastRow, long lastReply) {
    return new RunJournal(database, packer, checkpointRowBytes, id, epoch, lastRow, lastReply);
  }

  /**
   * What a run was started from, if the run exists. It blocks.
   *
   * @throws OutOfMemoryError if that does not fit the heap
   */
  public Optional<RunInput> input(String id, LongConsumer progress) {
    String sql = "SELECT body FROM origins WHERE run = ?";
    Database.Work<List<byte[]>> read = open -> Sql.query(open, sql, row -> row.getBytes(1), id);
    List<byte[]> rows = database.read(open -> Sql.unlessOutOfMemory(open, read)).join().get();
    return Sql.first(rows).map(row -> Codec.read(row, RunInput.class, progress));
  }

  /** Lists the runs that have no summary, oldest first. */
  public CompletableFuture<List<Listing>> listUnfinished() {
    return database.query(
        "SELECT id, owner, created_ms FROM runs WHERE NOT EXISTS (SELECT 1 FROM summaries"
            + " WHERE run = id) ORDER BY created_ms, id",
        row -> new Listing(row.getString(1), row.getString(2), row.getLong(3)));
  }

  public CompletableFuture<Long> count() {
    return database.read(connection -> Sql.number(connection, "SELECT COUNT(*) FROM runs"));
  }

  /** The ids of the oldest 1,000 runs. */
  public CompletableFuture<List<String>> oldestIds() {
    return database.query(
        "SELECT id FROM runs ORDER BY created_ms, id LIMIT 1000", row -> row.getString(1));
  }

  /** The result says whether the run existed. A folder's store can delete on a full disk too. */
  public CompletableFuture<Boolean> delete(String id) {
    CompletableFuture<Boolean> deleted = database.write(connection -> remove(connection, id));
    return backend instanceof SqliteBackend sqlite
        ? deleted.exceptionallyCompose(
            full -> database.whileDisconnected(() -> sqlite.deleteInSteps(id)))
        : deleted;
  }

  /** Deletes a run whose id no client has learned, now or as soon as the store works again. */
  public CompletableFuture<?> discard(String id) {
    return database.writeWithRetries(connection -> remove(connection, id));
  }

  private static boolean remove(Connection connection, String id) throws SQLException {
    return Sql.update(connection, "DELETE FROM runs WHERE id = ?", id);
  }

  public Heartbeat heartbeat() {
    return new Heartbeat(database);
  }

  /** Why the store cannot be used now, if it cannot. */
  public Optional<String> error() {
    return database.error();
  }

  /** Tests the database: with a read normally, and with a write after a failure. */
  public CompletableFuture<?> probe() {
    if (error().isEmpty()) {
      return database.query("SELECT 1", row -> true);
    }
    String id = "probe " + UUID.randomUUID();
    return database.write(
        connection -> {
          insert(connection, id, 0, new byte[PROBE_BYTES]);
          return remove(connection, id);
        });
  }

  @Override
  public void close() {
    packer.shutdown();
    database.close();
  }
}
