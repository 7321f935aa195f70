package dev.setlist.store;

import java.util.List;
import java.util.Optional;

/** The table {@code jobs}. */
record StoredJobArchive(Database database) implements JobArchive {
  private static final String NEWEST_FIRST =
      " FROM jobs WHERE kind = ? ORDER BY created_ms DESC, id";
  private static final String INSERT =
      "INSERT INTO jobs (id, kind, created_ms, heading, body) VALUES (?, ?, ?, ?, ?)";

  /** The new job stays even if the system's clock has been set back. */
  private static final String DELETE_OLDEST =
      "DELETE FROM jobs WHERE kind = ? AND id <> ? AND id NOT IN (SELECT id%s LIMIT ?)"
          .formatted(NEWEST_FIRST);

  @Override
  public void add(String kind, Job job) {
    byte[] heading = Codec.pack(job.heading());
    byte[] body = Codec.pack(job);
    String id = job.heading().id();
    long created = job.heading().createdMillis();
    Database.Work<Boolean> work =
        connection -> {
          Sql.update(connection, INSERT, id, kind, created, heading, body);
          return Sql.update(connection, DELETE_OLDEST, kind, id, kind, KEPT);
        };
    database.write(work).join();
  }

  @Override
  public void update(String kind, Job job) {
    String sql = "UPDATE jobs SET heading = ?, body = ? WHERE kind = ? AND id = ?";
    database
        .update(sql, Codec.pack(job.heading()), Codec.pack(job), kind, job.heading().id())
        .join();
  }

  @Override
  public List<Heading> list(String kind) {
    return read(Heading.class, "SELECT heading" + NEWEST_FIRST, kind);
  }

  @Override
  public Optional<Job> find(String kind, String id) {
    return Sql.first(read(Job.class, "SELECT body FROM jobs WHERE kind = ? AND id = ?", kind, id));
  }

  /** Decodes the rows off the database thread, which all runs share. */
  private <T> List<T> read(Class<T> type, String sql, Object... values) {
    List<byte[]> rows = database.query(sql, row -> row.getBytes(1), values).join();
    return rows.stream().map(row -> Codec.read(row, type)).toList();
  }

  @Override
  public void delete(String kind, String id) {
    database.update("DELETE FROM jobs WHERE kind = ? AND id = ?", kind, id).join();
  }
}
