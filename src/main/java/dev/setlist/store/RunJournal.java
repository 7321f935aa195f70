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
 * One run's rows. Each write names the epoch under which the run was claimed, so a server that has
 * been replaced cannot write, however sure it is that the run is still its own.
 *
 * <p>A checkpoint is packed in the background while the run goes on. It then takes the place that
 * was left for it, and the rows before it go.
 */
public final class RunJournal implements Journal {
  private static final String SWEEP =
      """
      DELETE FROM journal
      WHERE run = ? AND number < ? AND number < 40 + (SELECT MIN(number) FROM journal WHERE run = ?)
        AND EXISTS (SELECT 1 FROM runs WHERE id = ? AND epoch = ?)
      """;

  private final Database database;
  private final String ifStillOurs;
  private final Executor packer;
  private final String id;
  private final long epoch;
  private long lastRow;
  private CompletableFuture<?> checkpointing = CompletableFuture.completedFuture(null);
  private volatile boolean replaced;

  RunJournal(
      Database database,
      String rowLockClause,
      Executor packer,
      String id,
      long epoch,
      long lastRow) {
    this.database = database;
    this.ifStillOurs =
        "INSERT INTO journal (run, number, body) SELECT id, ?, ? FROM runs WHERE id = ? AND epoch ="
            + " ?"
            + rowLockClause;
    this.packer = packer;
    this.id = id;
    this.epoch = epoch;
    this.lastRow = lastRow;
  }

  /** Whether a write failed because the run was claimed by another server, or deleted. */
  public boolean wasReplaced() {
    return replaced;
  }

  @Override
  public CompletableFuture<?> append(List<Entry> entries) {
    int cut = entries.size() - 1;
    while (cut >= 0 && !(entries.get(cut) instanceof Entry.Checkpoint)) {
      cut--;
    }
    Entry.Checkpoint checkpoint = cut < 0 ? null : (Entry.Checkpoint) entries.get(cut);
    if (checkpoint != null && checkpoint.state().isOver()) {
      // Nothing else tells of the run's end, so this one is waited for.
      return keep(checkpoint, ++lastRow);
    }
    long first = lastRow + 1;
    lastRow += cut < 0 ? 1 : 3;
    byte[] before = row(entries.subList(0, cut < 0 ? entries.size() : cut));
    byte[] after = cut < 0 ? null : row(entries.subList(cut, entries.size()));
    CompletableFuture<?> written =
        write(
            connection ->
                insert(connection, first, before)
                    && (after == null || insert(connection, first + 2, after)));
    if (checkpoint != null && checkpointing.isDone()) {
      checkpointing = written.thenCompose(stored -> keep(checkpoint, first + 1));
    }
    return written;
  }

  private static byte[] row(List<Entry> entries) {
    return Codec.write(
        entries.stream()
            .filter(entry -> !(entry instanceof Entry.Checkpoint))
            .toArray(Entry[]::new));
  }

  private CompletableFuture<?> keep(Entry.Checkpoint checkpoint, long number) {
    return CompletableFuture.supplyAsync(() -> Codec.pack(new Entry[] {checkpoint}), packer)
        .thenCompose(body -> write(connection -> insert(connection, number, body)))
        .thenRun(() -> sweep(number));
  }

  /** Deletes the rows before a checkpoint, a few in each commit so that no run waits long. */
  @SuppressWarnings("FutureReturnValueIgnored") // What is left goes with the next checkpoint.
  void sweep(long checkpoint) {
    database
        .write(connection -> Sql.update(connection, SWEEP, id, checkpoint, id, id, epoch))
        .thenAccept(
            more -> {
              if (more) {
                sweep(checkpoint);
              }
            });
  }

  private boolean insert(Connection connection, long number, byte[] body) throws SQLException {
    return Sql.update(connection, ifStillOurs, number, body, id, epoch);
  }

  private CompletableFuture<?> write(Database.Work<Boolean> work) {
    return database
        .write(work)
        .thenAccept(
            ours -> {
              if (!ours) {
                replaced = true;
                throw new Refusal(
                    Refusal.Kind.UNAVAILABLE, "the run has left this server; try again");
              }
            });
  }
}
