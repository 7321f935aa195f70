package dev.setlist.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.setlist.server.json.HttpProblem;
import dev.setlist.server.report.Report;
import dev.setlist.store.JobArchive;
import java.time.Duration;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A job that this server has started. It saves itself regularly, and when it ends. Thread-safe. */
final class ActiveJob {
  static final Duration SAVE_INTERVAL = Duration.ofSeconds(10);

  private static final Logger LOG = LoggerFactory.getLogger(ActiveJob.class);

  private final JobType type;
  private final JobArchive archive;
  private final JobArchive.Job first;
  private final JobType.Job job;
  private final CompletableFuture<Void> saved = new CompletableFuture<>();
  private volatile boolean closed;

  /** Stores the job, and then starts it. So a job that cannot be stored does not run. */
  ActiveJob(JobType type, JobArchive archive, JobType.Prepared prepared, String yaml) {
    this.type = type;
    this.archive = archive;
    long now = System.currentTimeMillis();
    String id = UUID.randomUUID().toString().substring(0, 13).replace("-", "");
    JobArchive.Heading heading =
        new JobArchive.Heading(
            id, now, now, false, prepared.title(), prepared.outline(), null, false, null, false);
    first = new JobArchive.Job(heading, yaml, "null", Map.of());
    archive.add(type.name, first);
    job = prepared.starter().apply(id);
  }

  String id() {
    return first.heading().id();
  }

  JobType.Job job() {
    return job;
  }

  /** Ends the job early, and waits for the first attempt to save the ended job. */
  void stop() {
    job.stop();
    saved.join();
  }

  /** Blocks until the ended job is saved, or the server stops. */
  void keepSaving() {
    boolean isFinal = false;
    while (!isFinal && !closed) {
      waitFor(saved.isDone() ? new CompletableFuture<>() : job.end(), SAVE_INTERVAL);
      boolean ended = job.end().isDone();
      isFinal = save() && ended;
      if (ended) {
        saved.complete(null);
      }
    }
  }

  /** Holds the lock until the commit, so that an older state never replaces a newer one. */
  private synchronized boolean save() {
    try {
      archive.update(type.name, snapshot(true));
      return true;
    } catch (RuntimeException failure) {
      LOG.warn("The {} job {} could not be saved: {}", type.name, id(), failure.getMessage());
      return false;
    }
  }

  /** The job as it is now. The files are costly to write, so a page's poll leaves them out. */
  JobArchive.Job snapshot(boolean withFiles) {
    boolean ended = job.end().isDone();
    Report report = job.report();
    Report.Verdict verdict = report.verdict();
    String error = ended ? job.end().handle((result, failure) -> detailOf(failure)).join() : null;
    JobArchive.Heading start = first.heading();
    Map<String, String> files = new TreeMap<>();
    type.formats.stream()
        .filter(format -> withFiles && !format.equals("html"))
        .forEach(format -> files.put(format, new String(job.file(format), UTF_8)));
    return new JobArchive.Job(
        new JobArchive.Heading(
            start.id(),
            start.createdMillis(),
            System.currentTimeMillis(),
            ended,
            start.title(),
            start.outline(),
            verdict == null ? null : verdict.text(),
            verdict != null && verdict.good(),
            error,
            ended && !job.isComplete()),
        first.yaml(),
        report.json().toString(),
        files);
  }

  private static @Nullable String detailOf(@Nullable Throwable failure) {
    return failure == null ? null : HttpProblem.of(failure).detail();
  }

  /** Stops the job, and saves what it has by the end of this time. */
  void close(Duration patience) {
    job.stop();
    waitFor(saved, patience);
    closed = true;
    if (!saved.isDone()) {
      save();
    }
  }

  private static void waitFor(CompletableFuture<?> event, Duration limit) {
    event
        .handle((result, failure) -> true)
        .completeOnTimeout(false, limit.toMillis(), TimeUnit.MILLISECONDS)
        .join();
  }
}
