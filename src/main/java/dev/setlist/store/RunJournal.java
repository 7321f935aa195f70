package dev.setlist.store;

import dev.setlist.engine.live.journal.Entry;
import dev.setlist.engine.live.journal.Journal;
import dev.setlist.engine.live.protocol.Refusal;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;

/**
 * Writes one run's journal rows. Each write names the epoch under which the run was claimed, so a
 * server that has been replaced cannot write, even if it has not noticed the replacement.
 *
 * <p>A checkpoint is packed in the background while the run goes on. The checkpoint is then stored
 * under row numbers that were reserved for it, and the earlier rows are deleted.
 */
public final class RunJournal implements Journal {
  private static final String OLDEST_ROWS =
      """
      SELECT number, LENGTH(body) FROM journal WHERE run = ? AND number < ?
      ORDER BY number LIMIT 100
      """;
  private static final String DELETE_UP_TO =
      """
      DELETE FROM journal WHERE run = ? AND number <= ?
        AND EXISTS (SELECT 1 FROM runs WHERE id = ? AND epoch = ?)
      """;

  /** SQLite moves as many pages as a commit frees, so a deletion costs as much as a write. */
  private static final int BYTES_DELETED_AT_ONCE = CheckpointRows.ROW_BYTES;

  private record RowSize(long number, long bytes) {}

  private final Database database;
  private final String valuesIfOwner;
  private final Executor packer;
  private final int checkpointRowBytes;
  private final String id;
  private final long epoch;
  private long lastRow;
  private long lastReply;
  private CompletableFuture<?> checkpointing = CompletableFuture.completedFuture(null);
  private volatile boolean replaced;

  RunJournal(
      Database database,
      Executor packer,
      int checkpointRowBytes,
      String id,
      long epoch,
      long lastRow,
      long lastReply) {
    this.database = database;
    this.valuesIfOwner =
        " (run, number, body) SELECT id, ?, ? FROM runs WHERE id = ? AND epoch = ?"
            + database.rowLockClause();
    this.packer = packer;
    this.checkpointRowBytes = checkpointRowBytes;
    this.id = id;
    this.epoch = epoch;
    this.lastRow = lastRow;
    this.lastReply = lastReply;
  }

  /** Whether a write failed because the run was claimed by another server, or deleted. */
  public boolean wasReplaced() {
    return replaced;
  }

  @Override
  public CompletableFuture<?> append(List<Entry> all) {
    List<Entry> entries = all.stream().filter(entry -> !(entry instanceof Entry.Replied)).toList();
    Database.Work<Boolean> replies =
        insertReplies(
            all.stream().filter(Entry.Replied.class::isInstance).map(Codec::write).toList());
    if (entries.isEmpty()) {
      return write(replies);
    }
    int checkpointIndex = entries.size() - 1;
    while (checkpointIndex >= 0 && !(entries.get(checkpointIndex) instanceof Entry.Checkpoint)) {
      checkpointIndex--;
    }
    Entry.Checkpoint checkpoint =
        checkpointIndex < 0 ? null : (Entry.Checkpoint) entries.get(checkpointIndex);
    if (checkpoint != null && checkpoint.state().isOver()) {
      // Only this checkpoint records the run's end, so the caller must wait until it is stored.
      return writeCheckpoint(checkpoint, reserveCheckpointRows(), replies);
    }
    long beforeRow = ++lastRow;
    long checkpointRow = checkpoint == null ? 0 : reserveCheckpointRows();
    long afterRow = checkpoint == null ? 0 : ++lastRow;
    byte[] before = row(entries.subList(0, checkpointIndex < 0 ? entries.size() : checkpointIndex));
    byte[] after =
        checkpointIndex < 0 ? null : row(entries.subList(checkpointIndex, entries.size()));
    CompletableFuture<?> written =
        write(
            connection ->
                insert(connection, beforeRow, before)
                    && (after == null || insert(connection, afterRow, after))
                    && replies.run(connection));
    if (checkpoint != null && checkpointing.isDone()) {
      checkpointing =
          written.thenCompose(
              stored -> writeCheckpoint(checkpoint, checkpointRow, connection -> true));
    }
    return written;
  }

  private long reserveCheckpointRows() {
    long first = lastRow + 1;
    lastRow += CheckpointRows.MAX_ROWS;
    return first;
  }

  /** Replies have a table of their own, which holds the latest whatever the checkpoints replace. */
  private Database.Work<Boolean> insertReplies(List<byte[]> bodies) {
    long before = lastReply;
    lastReply += bodies.size();
    return connection -> {
      long number = before;
      for (byte[] body : bodies) {
        if (!Sql.update(
            connection, "INSERT INTO replies" + valuesIfOwner, ++number, body, id, epoch)) {
          return false;
        }
      }
      if (!bodies.isEmpty()) {
        String prune = "DELETE FROM replies WHERE run = ? AND number <= ?";
        Sql.update(connection, prune, id, number - Entry.Replied.KEPT);
      }
      return true;
    };
  }

  private static byte[] row(List<Entry> entries) {
    return Codec.write(
        entries.stream()
            .filter(entry -> !(entry instanceof Entry.Checkpoint))
            .toArray(Entry[]::new));
  }

  private CompletableFuture<?> writeCheckpoint(
      Entry.Checkpoint checkpoint, long number, Database.Work<Boolean> inSameCommit) {
    return CompletableFuture.supplyAsync(() -> Codec.pack(new Entry[] {checkpoint}), packer)
        .thenCompose(packed -> writeCheckpointRows(packed, number, inSameCommit))
        .thenRun(() -> deleteRowsBefore(number));
  }

  /** Writes one row in each commit, and the first row last. */
  private CompletableFuture<?> writeCheckpointRows(
      byte[] packed, long first, Database.Work<Boolean> inLastCommit) {
    CompletableFuture<?> written = CompletableFuture.completedFuture(null);
    for (int row = CheckpointRows.count(packed, checkpointRowBytes) - 1; row >= 0; row--) {
      int index = row;
      Database.Work<Boolean> work =
          connection -> {
            byte[] body = CheckpointRows.body(packed, checkpointRowBytes, index);
            return insert(connection, first + index, body)
                && (index > 0 || inLastCommit.run(connection));
          };
      written = written.thenCompose(previous -> write(work));
    }
    return written;
  }

  /** Deletes the rows before a checkpoint, a few in each commit so that no run waits long. */
  @SuppressWarnings("FutureReturnValueIgnored") // The next checkpoint deletes any leftovers.
  void deleteRowsBefore(long checkpoint) {
    database
        .write(connection -> deleteOldestRows(connection, checkpoint))
        .thenAccept(
            more -> {
              if (more) {
                deleteRowsBefore(checkpoint);
              }
            });
  }

  /** Returns whether any row was deleted. */
  private boolean deleteOldestRows(Connection connection, long before) throws SQLException {
    long last = 0;
    long bytes = 0;
    Sql.RowReader<RowSize> size = row -> new RowSize(row.getLong(1), row.getLong(2));
    for (RowSize row : Sql.query(connection, OLDEST_ROWS, size, id, before)) {
      if (bytes < BYTES_DELETED_AT_ONCE) {
        last = row.number();
        bytes += row.bytes();
      }
    }
    return Sql.update(connection, DELETE_UP_TO, id, last, id, epoch);
  }

  private boolean insert(Connection connection, long number, byte[] body) throws SQLException {
    return Sql.update(connection, "INSERT INTO journal" + valuesIfOwner, number, body, id, epoch);
  }

  private CompletableFuture<?> write(Database.Work<Boolean> work) {
    return database
        .write(work)
        .thenAccept(
            isOwner -> {
              if (!isOwner) {
                replaced = true;
                throw new Refusal(
                    Refusal.Kind.UNAVAILABLE, "the run has left this server; try again");
              }
            });
  }
}
