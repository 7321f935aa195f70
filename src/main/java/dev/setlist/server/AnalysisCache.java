package dev.setlist.server;

import dev.setlist.engine.Engine;
import dev.setlist.engine.live.LiveRun;
import dev.setlist.engine.live.protocol.Refusal;
import dev.setlist.engine.live.protocol.RunArrivals;
import dev.setlist.engine.live.protocol.Status;
import dev.setlist.ladder.LadderResult;
import dev.setlist.ladder.Ladders;
import dev.setlist.model.Demand;
import dev.setlist.model.Scenario;
import dev.setlist.policy.bound.Bound;
import dev.setlist.server.runs.RunService;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.WeakHashMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;

/**
 * Computes and caches the upper bounds and the ladders of finished runs. It computes one at a time,
 * since each takes a whole processor and much memory. Thread-safe: a lock keeps the caches and the
 * queue consistent.
 */
final class AnalysisCache {
  private static final int MAX_WAITING = 8;

  private final Map<LiveRun, CompletableFuture<Double>> bounds = new WeakHashMap<>();
  private final Map<LiveRun, CompletableFuture<LadderResult>> ladders = new WeakHashMap<>();
  private final AtomicInteger waiting = new AtomicInteger();
  private final Engine engine;
  private final RunService runs;
  private final Executor heavyWork;
  private CompletableFuture<?> latest = CompletableFuture.completedFuture(null);

  AnalysisCache(Engine engine, RunService runs, Executor heavyWork) {
    this.engine = engine;
    this.runs = runs;
    this.heavyWork = heavyWork;
  }

  CompletableFuture<Optional<Double>> bound(LiveRun run, boolean asked) {
    return asked
        ? once(run, "bound", bounds, this::computeBound).thenApply(Optional::of)
        : CompletableFuture.completedFuture(Optional.empty());
  }

  /** Empty for a ranking. A ladder with no rungs costs nothing, so it is given unasked. */
  CompletableFuture<Optional<LadderResult>> ladder(LiveRun run, boolean asked) {
    Scenario scenario = withWhatWasHidden(run);
    if (Ladders.appliesTo(scenario) && !Ladders.hasRungs(scenario)) {
      return CompletableFuture.completedFuture(
          Optional.of(new LadderResult(Ladders.withoutRungs(scenario), null)));
    }
    return asked && Ladders.appliesTo(scenario)
        ? once(run, "ladder", ladders, this::computeLadder).thenApply(Optional::of)
        : CompletableFuture.completedFuture(Optional.empty());
  }

  /** Posted demands may hide their tastes where the scenario's own do not. */
  private static Scenario withWhatWasHidden(LiveRun run) {
    return run.status().racers().get(0).hidesTastes()
        ? run.scenario().hidingTastes()
        : run.scenario();
  }

  private synchronized <T> CompletableFuture<T> once(
      LiveRun run,
      String noun,
      Map<LiveRun, CompletableFuture<T>> cache,
      Function<LiveRun, CompletableFuture<T>> compute) {
    runs.directory().requireMemory();
    if (run.status().state() != Status.State.FINISHED) {
      throw new Refusal(Refusal.Kind.CONFLICT, "only a finished run has a " + noun);
    }
    CompletableFuture<T> result = cache.get(run);
    if (result == null || result.isCompletedExceptionally()) {
      if (waiting.get() >= MAX_WAITING) {
        throw new Refusal(
            Refusal.Kind.FULL, MAX_WAITING + " bounds and ladders are being computed already");
      }
      waiting.incrementAndGet();
      result =
          latest
              .handle((value, failure) -> run)
              .thenCompose(compute)
              .whenComplete((value, failure) -> waiting.decrementAndGet());
      // The queue must not keep a result after its run has gone.
      latest = result.handle((value, failure) -> null);
      cache.put(run, result);
    }
    return result;
  }

  private CompletableFuture<Double> computeBound(LiveRun run) {
    return run.arrivals()
        .thenCombineAsync(
            run.report(run.scenario().policy()),
            (arrivals, report) ->
                new Bound(arrivals.complete(run.scenario()))
                    .demands(arrivals.demands())
                    .above(report.result()),
            heavyWork);
  }

  private CompletableFuture<LadderResult> computeLadder(LiveRun run) {
    return run.arrivals()
        .thenComposeAsync(
            arrivals -> Ladders.compute(asItRan(run, arrivals), engine, Runnable::run, () -> false),
            heavyWork);
  }

  private static Scenario asItRan(LiveRun run, RunArrivals arrivals) {
    List<Demand> demands = new ArrayList<>();
    arrivals.demands().forEach(demands::add);
    demands.sort(Comparator.comparingLong(Demand::arrival));
    return arrivals.complete(withWhatWasHidden(run)).withAudience(demands, demands.size());
  }
}
