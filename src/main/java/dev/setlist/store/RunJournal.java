package dev.setlist.store;

import dev.setlist.engine.live.Entry;
import dev.setlist.engine.live.Journal;
import dev.setlist.engine.live.Refusal;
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
 * under a row number that was reserved for it, and the earlier rows are deleted.
 */
public final class RunJournal implements Journal {
  private static final String DELETE_OLD_ROWS =
      """
      DELETE FROM journal
      WHERE run = ? AND number < ? AND number < 40 + (SELECT MIN(number) FROM journal WHERE run = ?)
        AND EXISTS (SELECT 1 FROM runs WHERE id = ? AND epoch = ?)
      """;

  private final Database database;
  private final String valuesIfOwner;
  private final Executor packer;
  private final String id;
  private final long epoch;
  private long lastRow;
  private long lastReply;
  private CompletableFuture<?> checkpointing = CompletableFuture.completedFuture(null);
  private volatile boolean replaced;

  RunJournal(
      Database database,
      String rowLockClause,
      Executor packer,
      String id,
      long epoch,
      long lastRow,
      long lastReply) {
    this.database = database;
    this.valuesIfOwner =
        " (run, number, body) SELECT id, ?, ? FROM runs WHERE id = ? AND epoch = ?" + rowLockClause;
    this.packer = packer;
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
      return writeCheckpoint(checkpoint, ++lastRow, replies);
    }
    long first = lastRow + 1;
    lastRow += checkpointIndex < 0 ? 1 : 3;
    byte[] before = row(entries.subList(0, checkpointIndex < 0 ? entries.size() : checkpointIndex));
    byte[] after =
        checkpointIndex < 0 ? null : row(entries.subList(checkpointIndex, entries.size()));
    CompletableFuture<?> written =
        write(
            connection ->
                insert(connection, first, before)
                    && (after == null || insert(connection, first + 2, after))
                    && replies.run(connection));
    if (checkpoint != null && checkpointing.isDone()) {
      checkpointing =
          written.thenCompose(stored -> writeCheckpoint(checkpoint, first + 1, connection -> true));
    }
    return written;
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
        Sql.update(
            connection,
            "DELETE FROM replies WHERE run = ? AND number <= ?",
            id,
            number - Entry.Replied.KEPT);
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
        .thenCompose(
            body ->
                write(
                    connection -> insert(connection, number, body) && inSameCommit.run(connection)))
        .thenRun(() -> deleteRowsBefore(number));
  }

  /** Deletes the rows before a checkpoint, a few in each commit so that no run waits long. */
  @SuppressWarnings("FutureReturnValueIgnored") // The next checkpoint deletes any leftovers.
  void deleteRowsBefore(long checkpoint) {
    database
        .write(connection -> Sql.update(connection, DELETE_OLD_ROWS, id, checkpoint, id, id, epoch))
        .thenAccept(
            more -> {
              if (more) {
                deleteRowsBefore(checkpoint);
              }
            });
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
