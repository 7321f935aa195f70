package dev.setlist.store;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Keeps the latest comparisons and load tests, with their results. Thread-safe. Methods block. */
public interface JobArchive {
  /** How many jobs of each kind are kept. A new job displaces the oldest. */
  int KEPT = 100;

  /**
   * What a list shows of a job.
   *
   * @param savedMillis when the job was last saved; a running job is saved regularly
   * @param outline what the job was asked to do
   * @param verdict the conclusion, if the job has one
   * @param stopped whether it ended before it had done all that it was asked to
   */
  record Heading(
      String id,
      long createdMillis,
      long savedMillis,
      boolean ended,
      String title,
      String outline,
      @Nullable String verdict,
      boolean good,
      @Nullable String error,
      boolean stopped) {}

  /**
   * A job with its result so far.
   *
   * @param yaml the plan or experiment, as it was posted
   * @param report the report as JSON
   * @param files the downloads that cannot be made from the report, by format
   */
  record Job(Heading heading, String yaml, String report, Map<String, String> files) {}

  void add(String kind, Job job);

  /** Replaces a job. Does nothing if the job has been deleted. */
  void update(String kind, Job job);

  /** Lists the jobs of one kind, newest first. */
  List<Heading> list(String kind);

  Optional<Job> find(String kind, String id);

  /** Does nothing if there is no such job. */
  void delete(String kind, String id);

  /** An archive for a server that has no store. */
  static JobArchive inMemory() {
    return new MemoryJobArchive();
  }
}
