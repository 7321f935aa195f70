package dev.setlist.load;

import static java.util.Objects.requireNonNull;

import akka.actor.typed.ActorSystem;
import dev.setlist.client.ApiClient;
import dev.setlist.client.Reply;
import dev.setlist.engine.core.Futures;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** One execution of a plan, with new runs. Any thread may stop it or ask for its report. */
final class Trial {
  private static final long PROBE_MILLIS = 500;

  /** The test ends after this many probes in a row find the server or the run missing. */
  private static final int MAX_FAILED_PROBES = 4;

  private final Plan plan;
  private final String runName;
  private final ApiClient client;
  private final Stopwatch time = new Stopwatch();
  private final List<FeedSender> feeds;
  private final ViewerPool viewers;
  private final CpuUsage cpuUsage;
  private volatile long endNanos = Long.MAX_VALUE;
  private volatile boolean started;
  private volatile boolean interrupted;
  private volatile boolean unreachable;
  private volatile boolean ended;
  private volatile @Nullable String problem;
  private int failedProbes;

  Trial(Plan plan, String runName, ApiClient client) {
    this.plan = plan;
    this.runName = runName;
    this.client = client;
    this.cpuUsage = new CpuUsage(client.system().name() + "-");
    this.viewers = new ViewerPool(plan.viewers());
    this.feeds =
        plan.feeds().stream().map(feed -> new FeedSender(plan, feed, client, time)).toList();
  }

  /**
   * Blocks until every arrival has an outcome.
   *
   * @param keepRuns whether the finished runs stay on the server
   * @param stopOnTime whether to stop at the plan's end, even if arrivals are still waiting
   */
  TrialReport run(boolean keepRuns, boolean stopOnTime) {
    try {
      startRuns();
      send(stopOnTime);
      if (problem == null && !stopOnTime) {
        feeds.forEach(feed -> feed.finish().ifPresent(this::fail));
      }
    } finally {
      viewers.disconnect();
      if (!keepRuns || unreachable) {
        feeds.forEach(FeedSender::delete);
      }
      ended = true;
    }
    return report();
  }

  /** Counts every arrival as unsent, because the warm-up failed for this reason. */
  TrialReport skip(String reason) {
    problem = reason + " (during the warm-up)";
    feeds.forEach(feed -> feed.pacer().abandon("the warm-up failed"));
    send(false);
    ended = true;
    return report();
  }

  private void startRuns() {
    for (FeedSender feed : feeds) {
      Optional<String> failure = feed.startRun(runName, feeds.get(0));
      if (failure.isPresent()) {
        unreachable = true;
        problem = "No run could be started at " + client.url() + ": " + failure.get();
        feeds.forEach(each -> each.pacer().abandon("there was no run to send them to"));
        return;
      }
    }
    viewers.connect(client, feeds.stream().map(feed -> requireNonNull(feed.run())).toList());
  }

  private void send(boolean stopOnTime) {
    ActorSystem<?> system = client.system();
    time.start();
    started = true;
    CompletableFuture<?> sent = Futures.allOf(feeds.stream().map(feed -> feed.send(system)));
    if (stopOnTime) {
      system.scheduler().scheduleOnce(plan.duration(), this::stop, system.executionContext());
    }
    CompletableFuture<?> probing = CompletableFuture.completedFuture(null);
    // Keep probing until the plan ends, even if its last stage has no arrivals.
    while (!sent.isDone()
        || (time.now() < plan.duration().toNanos() && !interrupted && problem == null)) {
      if (probing.isDone() && problem == null) {
        probing = probe();
      }
      cpuUsage.measure();
      if (sent.isDone()) {
        time.sleep(
            Math.min(PROBE_MILLIS * Stage.NANOS_PER_MILLI, plan.duration().toNanos() - time.now()));
      } else {
        sent.copy().completeOnTimeout(null, PROBE_MILLIS, TimeUnit.MILLISECONDS).join();
      }
    }
    sent.join();
    endNanos = time.now();
  }

  private CompletableFuture<?> probe() {
    List<CompletableFuture<Reply>> replies = feeds.stream().map(FeedSender::probe).toList();
    return Futures.allOf(replies.stream())
        .thenRun(() -> checkServerAlive(replies.stream().map(CompletableFuture::join).toList()));
  }

  /**
   * Fails the test if the server or the run is gone. A timeout does not count: a slow server is
   * what the test measures.
   */
  private synchronized void checkServerAlive(List<Reply> replies) {
    Optional<Reply> gone =
        replies.stream()
            .filter(reply -> !reply.timedOut() && (reply.status() == 0 || reply.status() == 404))
            .findAny();
    failedProbes = gone.isPresent() ? failedProbes + 1 : 0;
    if (failedProbes == MAX_FAILED_PROBES) {
      fail(gone.orElseThrow().cause());
      feeds.forEach(feed -> feed.pacer().abandon("the server, or the run, was gone"));
    }
  }

  private void fail(String cause) {
    problem = "The server at " + client.url() + " failed during the test: " + cause;
  }

  /** The feeds whose rate can be changed now. */
  List<FeedSender> adjustableFeeds() {
    return started && !interrupted && problem == null
        ? feeds.stream().filter(FeedSender::takesRateChange).toList()
        : List.of();
  }

  void stop() {
    interrupted = true;
    viewers.disconnect();
    feeds.forEach(feed -> feed.pacer().stop());
  }

  TrialReport report() {
    boolean hasEnded = ended;
    long now = Math.min(time.now(), endNanos);
    return new TrialReport(
        plan,
        client.url(),
        feeds.stream().map(feed -> feed.report(now, hasEnded)).toList(),
        viewers.count(),
        cpuUsage.cores(),
        hasEnded ? null : Math.min(1, (double) now / (double) plan.duration().toNanos()),
        interrupted,
        unreachable,
        problem);
  }
}
