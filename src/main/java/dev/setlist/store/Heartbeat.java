package dev.setlist.store;

import java.util.concurrent.CompletableFuture;

/** Shows whether a cluster is alive on a PostgreSQL store. */
public final class Heartbeat {
  private final Database database;

  Heartbeat(Database database) {
    this.database = database;
  }

  public CompletableFuture<?> write() {
    return database.update(
        "UPDATE pulse SET heard = now() WHERE ctid IN (SELECT ctid FROM pulse FOR UPDATE"
            + " SKIP LOCKED)");
  }

  /** Whether any node has written a heartbeat in the last 6 seconds. */
  public CompletableFuture<Boolean> isRecent() {
    return database
        .query("SELECT 1 FROM pulse WHERE heard > now() - interval '6 seconds'", row -> true)
        .thenApply(rows -> !rows.isEmpty());
  }
}
