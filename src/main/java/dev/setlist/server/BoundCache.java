package dev.setlist.server;

import dev.setlist.engine.live.LiveRun;
import dev.setlist.engine.live.Refusal;
import dev.setlist.engine.live.Status;
import dev.setlist.policy.bound.Bound;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Works out the upper bounds of finished runs: each once, and one at a time, since one takes a
 * processor and much memory. Thread-safe.
 */
final class BoundCache {
  private static final int MOST_WAITING = 8;

  private final Map<LiveRun, CompletableFuture<Double>> known = new WeakHashMap<>();
  private final AtomicInteger waiting = new AtomicInteger();
  private final Executor heavyWork;
  private CompletableFuture<?> latest = CompletableFuture.completedFuture(null);

  BoundCache(Executor heavyWork) {
    this.heavyWork = heavyWork;
  }

  synchronized CompletableFuture<Double> of(LiveRun run) {
    if (run.status().state() != Status.State.FINISHED) {
      throw new Refusal(Refusal.Kind.CONFLICT, "only a finished run has a bound");
    }
    CompletableFuture<Double> bound = known.get(run);
    if (bound == null || bound.isCompletedExceptionally()) {
      if (waiting.get() >= MOST_WAITING) {
        throw new Refusal(Refusal.Kind.FULL, MOST_WAITING + " bounds are being worked out already");
      }
      waiting.incrementAndGet();
      bound =
          latest
              .handle((value, failure) -> run)
              .thenCompose(this::workOut)
              .whenComplete((value, failure) -> waiting.decrementAndGet());
      latest = bound;
      known.put(run, bound);
    }
    return bound;
  }

  private CompletableFuture<Double> workOut(LiveRun run) {
    return run.everyone()
        .thenCombineAsync(
            run.report(run.scenario().policy()),
            (demands, report) -> new Bound(run.scenario()).demands(demands).above(report.result()),
            heavyWork);
  }
}
