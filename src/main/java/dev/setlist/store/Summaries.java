package dev.setlist.store;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The tables {@code summaries} and {@code bounds}, which describe the runs that are over.
 * Thread-safe.
 */
public final class Summaries {
  /** Keeps one commit short, since running runs wait for it. */
  private static final int MAX_DELETED_AT_ONCE = 20;

  /** A run's place in the list of runs. */
  public record Position(long createdMillis, String id) implements Comparable<Position> {
    @Override
    public int compareTo(Position other) {
      int byTime = Long.compare(createdMillis, other.createdMillis);
      return byTime != 0 ? byTime : id.compareTo(other.id);
    }
  }

  /** A run's entry in the list of runs, in JSON. */
  public record Listed(Position position, byte[] json) {}

  private final Database database;

  Summaries(Database database) {
    this.database = database;
  }

  /** Does nothing if the run has a summary already, or has been deleted. */
  public CompletableFuture<?> add(
      String id, String state, long endedMillis, byte[] status, byte[] listed) {
    String insert =
        "INSERT INTO summaries (run, state, ended_ms, status, listed) SELECT id, ?, ?, ?, ?"
            + " FROM runs WHERE id = ?%s ON CONFLICT DO NOTHING"
                .formatted(database.rowLockClause());
    return database.update(insert, state, endedMillis, status, listed, id);
  }

  /** Does nothing if the run has a bound already, or has been deleted. */
  public CompletableFuture<?> addBound(String id, double bound) {
    String insert =
        "INSERT INTO bounds (run, bound) SELECT id, ? FROM runs WHERE id = ?%s ON CONFLICT DO NOTHING"
            .formatted(database.rowLockClause());
    return database.update(insert, bound, id);
  }

  public CompletableFuture<Optional<Double>> bound(String id) {
    return database.first("SELECT bound FROM bounds WHERE run = ?", row -> row.getDouble(1), id);
  }

  /** The run's status in JSON, or empty if the run is not over or does not exist. */
  public CompletableFuture<Optional<byte[]>> status(String id) {
    return database.first("SELECT status FROM summaries WHERE run = ?", row -> row.getBytes(1), id);
  }

  /**
   * Reads up to {@code limit} entries in order of creation, starting after a position if one is
   * given.
   */
  public CompletableFuture<List<Listed>> page(
      @Nullable Position after, boolean newestFirst, int limit) {
    Position start =
        after != null ? after : new Position(newestFirst ? Long.MAX_VALUE : Long.MIN_VALUE, "");
    String query =
        "SELECT created_ms, id, listed FROM runs JOIN summaries ON run = id WHERE (created_ms, id) "
            + (newestFirst
                ? "< (?, ?) ORDER BY created_ms DESC, id DESC"
                : "> (?, ?) ORDER BY created_ms, id")
            + " LIMIT ?";
    Sql.RowReader<Listed> listed =
        row -> new Listed(new Position(row.getLong(1), row.getString(2)), row.getBytes(3));
    return database.query(query, listed, start.createdMillis(), start.id(), limit);
  }

  /**
   * Counts the runs in each state that this owner claimed last, or all runs if the owner is empty.
   */
  public CompletableFuture<Map<String, Long>> countByState(String owner) {
    return database
        .query(
            "SELECT state, COUNT(*) FROM summaries JOIN runs ON run = id WHERE ? IN ('',"
                + " owner) GROUP BY state",
            row -> Map.entry(row.getString(1), row.getLong(2)),
            owner)
        .thenApply(
            rows ->
                rows.stream().collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue)));
  }

  /**
   * Returns a few of the runs that ended before this time, or are not among the last {@code kept}
   * to end.
   */
  public CompletableFuture<List<String>> expired(long endedBeforeMillis, int kept) {
    String old = "SELECT run FROM summaries WHERE ended_ms < ? LIMIT ?";
    String surplus = "SELECT run FROM summaries ORDER BY ended_ms DESC, run DESC LIMIT ? OFFSET ?";
    return database
        .query(old, row -> row.getString(1), endedBeforeMillis, MAX_DELETED_AT_ONCE)
        .thenCombine(
            database.query(surplus, row -> row.getString(1), MAX_DELETED_AT_ONCE, kept),
            (some, more) -> Stream.concat(some.stream(), more.stream()).distinct().toList());
  }
}
