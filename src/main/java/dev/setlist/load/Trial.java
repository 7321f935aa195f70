package dev.setlist.load;

import static java.util.Objects.requireNonNull;

import akka.actor.typed.ActorSystem;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** One pass through a plan, on runs of its own. Any thread may stop it or ask for its report. */
final class Trial {
  private static final long PROBE_MILLIS = 500;

  /** So many probes in a row that find no server, or no run, end the test. */
  private static final int PROBES_OF_GRACE = 4;

  private final Plan plan;
  private final Target target;
  private final ActorSystem<?> system;
  private final Stopwatch time = new Stopwatch();
  private final List<FeedRun> feeds;
  private final ViewerPool onlookers;
  private final ProcessorUse processors;
  private volatile long endNanos = Long.MAX_VALUE;
  private volatile boolean interrupted;
  private volatile boolean unreachable;
  private volatile boolean over;
  private volatile @Nullable String problem;
  private int badProbes;

  Trial(Plan plan, Target target, ActorSystem<?> system) {
    this.plan = plan;
    this.target = target;
    this.system = system;
    this.processors = new ProcessorUse(system.name() + "-");
    this.onlookers = new ViewerPool(plan.viewers());
    this.feeds = plan.feeds().stream().map(feed -> new FeedRun(plan, feed, target, time)).toList();
  }

  /**
   * Returns when every arrival is booked.
   *
   * @param keepRuns whether the finished runs stay on the server
   * @param hurried whether it stops at the plan's end, even if arrivals are still waiting
   */
  TrialReport run(boolean keepRuns, boolean hurried) {
    try {
      open();
      send(hurried);
      if (problem == null && !hurried) {
        feeds.forEach(feed -> feed.finish().ifPresent(this::fail));
      }
    } finally {
      onlookers.leave();
      if (!keepRuns || unreachable) {
        feeds.forEach(FeedRun::delete);
      }
      over = true;
    }
    return report();
  }

  /** Sends nothing, since the warm-up met this problem. */
  TrialReport skip(String why) {
    problem = why + " (during the warm-up)";
    feeds.forEach(feed -> feed.pacer().abandon("the warm-up failed"));
    send(false);
    over = true;
    return report();
  }

  private void open() {
    for (FeedRun feed : feeds) {
      Optional<String> refusal = feed.open();
      if (refusal.isPresent()) {
        unreachable = true;
        problem = "No run could be started at " + target.url() + ": " + refusal.get();
        feeds.forEach(each -> each.pacer().abandon("there was no run to send them to"));
        return;
      }
    }
    onlookers.connect(
        target, feeds.stream().map(feed -> requireNonNull(feed.run())).toList(), system);
  }

  private void send(boolean hurried) {
    time.start();
    CompletableFuture<?> sent =
        CompletableFuture.allOf(
            feeds.stream().map(feed -> feed.send(system)).toArray(CompletableFuture<?>[]::new));
    if (hurried) {
      system.scheduler().scheduleOnce(plan.duration(), this::stop, system.executionContext());
    }
    CompletableFuture<?> probing = CompletableFuture.completedFuture(null);
    // A plan may end in silence, which is watched too.
    while (!sent.isDone()
        || (time.now() < plan.duration().toNanos() && !interrupted && problem == null)) {
      if (probing.isDone() && problem == null) {
        probing = probe();
      }
      processors.measure();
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
    List<CompletableFuture<Target.Reply>> replies = feeds.stream().map(FeedRun::probe).toList();
    return CompletableFuture.allOf(replies.toArray(CompletableFuture<?>[]::new))
        .thenRun(() -> judge(replies.stream().map(CompletableFuture::join).toList()));
  }

  /** A server that is only slow is what the test is there to measure. */
  private synchronized void judge(List<Target.Reply> replies) {
    Optional<Target.Reply> gone =
        replies.stream()
            .filter(reply -> !reply.timedOut() && (reply.status() == 0 || reply.status() == 404))
            .findAny();
    badProbes = gone.isPresent() ? badProbes + 1 : 0;
    if (badProbes == PROBES_OF_GRACE) {
      fail(gone.orElseThrow().cause());
      feeds.forEach(feed -> feed.pacer().abandon("the server, or the run, was gone"));
    }
  }

  private void fail(String cause) {
    problem = "The server at " + target.url() + " did not last the test: " + cause;
  }

  void stop() {
    interrupted = true;
    onlookers.leave();
    feeds.forEach(feed -> feed.pacer().stop());
  }

  TrialReport report() {
    boolean whole = over;
    long now = Math.min(time.now(), endNanos);
    return new TrialReport(
        plan,
        target.url(),
        feeds.stream()
            .map(feed -> feed.report(endNanos == Long.MAX_VALUE ? now : endNanos))
            .toList(),
        onlookers.count(),
        processors.cores(),
        whole ? null : Math.min(1, (double) now / (double) plan.duration().toNanos()),
        interrupted,
        unreachable,
        problem);
  }
}
