package dev.setlist.server;

import dev.setlist.engine.live.LiveRun;
import dev.setlist.engine.live.protocol.Refusal;
import dev.setlist.engine.live.protocol.Status;
import dev.setlist.policy.bound.Bound;
import dev.setlist.server.runs.RunService;
import java.util.Map;
import java.util.Optional;
import java.util.WeakHashMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Computes and caches the upper bounds of finished runs. It computes one bound at a time, since a
 * bound takes a whole processor and much memory. Thread-safe: a lock keeps the cache and the queue
 * consistent.
 */
final class BoundCache {
  private static final int MAX_WAITING = 8;

  private final Map<LiveRun, CompletableFuture<Double>> bounds = new WeakHashMap<>();
  private final AtomicInteger waiting = new AtomicInteger();
  private final RunService runs;
  private final Executor heavyWork;
  private CompletableFuture<?> latest = CompletableFuture.completedFuture(null);

  BoundCache(RunService runs, Executor heavyWork) {
    this.runs = runs;
    this.heavyWork = heavyWork;
  }

  CompletableFuture<Optional<Double>> ifAsked(LiveRun run, boolean asked) {
    if (!asked) {
      return CompletableFuture.completedFuture(Optional.empty());
    }
    runs.directory().requireMemory();
    return of(run).thenApply(Optional::of);
  }

  private synchronized CompletableFuture<Double> of(LiveRun run) {
    if (run.status().state() != Status.State.FINISHED) {
      throw new Refusal(Refusal.Kind.CONFLICT, "only a finished run has a bound");
    }
    CompletableFuture<Double> bound = bounds.get(run);
    if (bound == null || bound.isCompletedExceptionally()) {
      if (waiting.get() >= MAX_WAITING) {
        throw new Refusal(Refusal.Kind.FULL, MAX_WAITING + " bounds are being computed already");
      }
      waiting.incrementAndGet();
      bound =
          latest
              .handle((value, failure) -> run)
              .thenCompose(this::compute)
              .whenComplete((value, failure) -> waiting.decrementAndGet());
      latest = bound;
      bounds.put(run, bound);
    }
    return bound;
  }

  private CompletableFuture<Double> compute(LiveRun run) {
    return run.arrivals()
        .thenCombineAsync(
            run.report(run.scenario().policy()),
            (arrivals, report) ->
                new Bound(arrivals.complete(run.scenario()))
                    .demands(arrivals.demands())
                    .above(report.result()),
            heavyWork);
  }
}
