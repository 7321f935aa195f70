package dev.setlist.store;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** The table {@code jobs}. */
final class StoredJobArchive implements JobArchive {
  private static final String NEWEST_FIRST =
      " FROM jobs WHERE kind = ? ORDER BY created_ms DESC, id";

  private final Database database;

  StoredJobArchive(Database database) {
    this.database = database;
  }

  @Override
  public CompletableFuture<?> add(String kind, Job job) {
    byte[] heading = Codec.pack(job.heading());
    byte[] body = Codec.pack(job);
    return database.write(
        connection -> {
          Sql.update(
              connection,
              "INSERT INTO jobs (id, kind, created_ms, heading, body) VALUES (?, ?, ?, ?, ?)",
              job.heading().id(),
              kind,
              job.heading().createdMillis(),
              heading,
              body);
          // The new job stays even if the system's clock has been set back.
          return Sql.update(
              connection,
              "DELETE FROM jobs WHERE kind = ? AND id <> ? AND id NOT IN (SELECT id"
                  + NEWEST_FIRST
                  + " LIMIT ?)",
              kind,
              job.heading().id(),
              kind,
              KEPT);
        });
  }

  @Override
  public CompletableFuture<?> update(String kind, Job job) {
    return database.update(
        "UPDATE jobs SET heading = ?, body = ? WHERE kind = ? AND id = ?",
        Codec.pack(job.heading()),
        Codec.pack(job),
        kind,
        job.heading().id());
  }

  @Override
  public CompletableFuture<List<Heading>> list(String kind) {
    return read(Heading.class, "SELECT heading" + NEWEST_FIRST, kind);
  }

  @Override
  public CompletableFuture<Optional<Job>> find(String kind, String id) {
    return read(Job.class, "SELECT body FROM jobs WHERE kind = ? AND id = ?", kind, id)
        .thenApply(Sql::first);
  }

  /** Decodes the rows off the database thread, which all runs share. */
  private <T> CompletableFuture<List<T>> read(Class<T> type, String sql, Object... values) {
    return database
        .query(sql, row -> row.getBytes(1), values)
        .thenApplyAsync(rows -> rows.stream().map(row -> Codec.read(row, type)).toList());
  }

  @Override
  public CompletableFuture<?> delete(String kind, String id) {
    return database.update("DELETE FROM jobs WHERE kind = ? AND id = ?", kind, id);
  }
}
