package dev.setlist.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.setlist.engine.core.Futures;
import dev.setlist.engine.live.LiveRun;
import dev.setlist.engine.live.protocol.Refusal;
import dev.setlist.model.Spelling;
import dev.setlist.scenario.document.JobDocument;
import dev.setlist.server.json.Json;
import dev.setlist.server.report.Report;
import dev.setlist.server.runs.HostedRun;
import dev.setlist.store.JobArchive;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The jobs of one type: the one that may be running here, and those in the archive. Thread-safe.
 * Its methods block.
 */
final class Jobs implements AutoCloseable {
  private static final Duration CLOSE_TIMEOUT = Duration.ofSeconds(2);

  /** A job on another node counts as interrupted once it has not been saved for this long. */
  private static final Duration MAX_SILENCE = ActiveJob.SAVE_INTERVAL.multipliedBy(3);

  private static final Report.Verdict INTERRUPTED =
      new Report.Verdict(
          false, "Interrupted: the server stopped before the end. These figures are incomplete.");

  private static final Pattern ID = Pattern.compile("[a-z0-9]{1,32}");

  final JobType type;
  private final JobArchive archive;
  private final boolean isNode;

  /** The jobs of this server whose end is not yet in the archive. */
  private final Map<String, ActiveJob> unsaved = new ConcurrentHashMap<>();

  private volatile @Nullable ActiveJob latest;

  /**
   * @param isNode whether other servers share the archive
   */
  Jobs(JobType type, JobArchive archive, boolean isNode) {
    this.type = type;
    this.archive = archive;
    this.isNode = isNode;
  }

  /** Returns the new job's id. The lock makes a second start wait for the outcome of the first. */
  @SuppressWarnings("FutureReturnValueIgnored") // The job logs its own failures.
  synchronized String start(byte[] description, JobType.JobContext context) {
    ActiveJob previous = latest;
    if (previous != null && !previous.job().end().isDone()) {
      throw new Refusal(
          Refusal.Kind.CONFLICT,
          "a " + type.name + " job is under way; stop it, or wait until it ends");
    }
    ActiveJob job =
        new ActiveJob(
            type, archive, type.prepare(description, context), JobDocument.textOf(description));
    unsaved.put(job.id(), job);
    latest = job;
    Futures.inBackground(
        () -> {
          job.keepSaving();
          return unsaved.remove(job.id());
        });
    return job.id();
  }

  /** The id of the job that this server started last. */
  Optional<String> latestId() {
    return Optional.ofNullable(latest).map(ActiveJob::id);
  }

  JobArchive.Job find(String id, boolean withFiles) {
    ActiveJob active = unsaved.get(id);
    if (active != null) {
      return active.snapshot(withFiles);
    }
    Optional<JobArchive.Job> stored =
        ID.matcher(id).matches() ? archive.find(type.name, id) : Optional.empty();
    String missing =
        "there is no %s job %s; the latest %s are kept"
            .formatted(type.name, Spelling.quote(id), JobArchive.KEPT);
    JobArchive.Job job = stored.orElseThrow(() -> new Refusal(Refusal.Kind.MISSING, missing));
    return isInterrupted(job.heading()) ? asInterrupted(job) : job;
  }

  /** What was saved last is of a job under way, so its report and files must say what happened. */
  private JobArchive.Job asInterrupted(JobArchive.Job job) {
    JsonNode report = Json.read(job.report().getBytes(UTF_8));
    if (report instanceof ObjectNode fields) {
      fields.putNull("progress").set("verdict", Json.tree(INTERRUPTED));
    }
    Map<String, String> files = new TreeMap<>(job.files());
    files.replaceAll(type::interrupted);
    return new JobArchive.Job(job.heading(), job.yaml(), report.toString(), files);
  }

  private boolean isInterrupted(JobArchive.Heading heading) {
    return !heading.ended() && !isRunning(heading);
  }

  /** Ends the runs that an interrupted job had started, since nothing else would finish them. */
  void endRunsLeftBehind(Collection<HostedRun> runs) {
    for (HostedRun run : runs) {
      LiveRun live = run.live();
      if (live.isOpen() && !live.status().state().isOver()) {
        type.jobOfRun(live.scenario().name())
            .flatMap(id -> archive.find(type.name, id))
            .map(JobArchive.Job::heading)
            .filter(this::isInterrupted)
            // A later run has the name only because a user ran the job's run again.
            .filter(job -> run.createdMillis() < job.savedMillis() + MAX_SILENCE.toMillis())
            .ifPresent(job -> live.abandon("the server stopped during its " + type.name + " test"));
      }
    }
  }

  JsonNode list() {
    Map<String, ActiveJob> active = Map.copyOf(unsaved);
    return Json.array(
        archive.list(type.name),
        stored -> {
          ActiveJob job = active.get(stored.id());
          return json(job == null ? stored : job.snapshot(false).heading());
        });
  }

  JsonNode describe(String id) {
    JobArchive.Job job = find(id, false);
    ObjectNode json = json(job.heading()).put("yaml", job.yaml());
    ActiveJob active = unsaved.get(id);
    json.set("adjustable", Json.tree(active == null ? List.of() : active.job().adjustableFeeds()));
    return json.set("report", Json.read(job.report().getBytes(UTF_8)));
  }

  private ObjectNode json(JobArchive.Heading heading) {
    String text = heading.verdict();
    Report.Verdict verdict =
        isInterrupted(heading)
            ? INTERRUPTED
            : text == null ? null : new Report.Verdict(heading.good(), text);
    return Json.object()
        .put("id", heading.id())
        .put("state", heading.ended() ? "ended" : isRunning(heading) ? "running" : "interrupted")
        .put("complete", isComplete(heading))
        .put("created", Instant.ofEpochMilli(heading.createdMillis()).toString())
        .put("title", heading.title())
        .put("outline", heading.outline())
        .put("error", heading.error())
        .set("verdict", verdict == null ? null : Json.tree(verdict));
  }

  static boolean isComplete(JobArchive.Heading heading) {
    return heading.ended() && !heading.stopped();
  }

  private boolean isRunning(JobArchive.Heading heading) {
    return !heading.ended()
        && (latestId().equals(Optional.of(heading.id()))
            || (isNode
                && System.currentTimeMillis() - heading.savedMillis() < MAX_SILENCE.toMillis()));
  }

  /** Ends a job early, and waits until its result is saved. */
  void stop(String id) {
    here(id).ifPresent(ActiveJob::stop);
  }

  void setRates(String id, byte[] body) {
    if (!here(id).map(active -> active.job().setRates(body)).orElse(false)) {
      throw new Refusal(
          Refusal.Kind.CONFLICT,
          "a rate can be changed only while its feed is being sent: not in the warm-up, in a search"
              + " or after the end, and at most 100 times");
    }
  }

  /** The job if this server has it, or empty if it has ended. */
  private Optional<ActiveJob> here(String id) {
    ActiveJob active = unsaved.get(id);
    if (active == null && isRunning(find(id, false).heading())) {
      throw new Refusal(
          Refusal.Kind.CONFLICT, "the job is running on another node; send the request there");
    }
    return Optional.ofNullable(active);
  }

  synchronized void delete(String id) {
    if (isRunning(find(id, false).heading())) {
      throw new Refusal(Refusal.Kind.CONFLICT, "the job is under way; stop it first");
    }
    archive.delete(type.name, id);
    unsaved.remove(id);
    if (latestId().equals(Optional.of(id))) {
      latest = null;
    }
  }

  @Override
  public void close() {
    unsaved.values().forEach(job -> job.close(CLOSE_TIMEOUT));
  }
}
