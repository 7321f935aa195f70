package dev.setlist.server;

import static java.util.concurrent.CompletableFuture.completedFuture;

import akka.http.javadsl.model.HttpRequest;
import dev.setlist.engine.Engine;
import dev.setlist.engine.core.Futures;
import dev.setlist.engine.live.LiveRun;
import dev.setlist.engine.live.protocol.Refusal;
import dev.setlist.engine.live.protocol.RunArrivals;
import dev.setlist.engine.live.protocol.Status;
import dev.setlist.ladder.LadderResult;
import dev.setlist.ladder.Ladders;
import dev.setlist.model.Demand;
import dev.setlist.model.Scenario;
import dev.setlist.policy.bound.Bound;
import dev.setlist.server.runs.HostedRun;
import dev.setlist.server.runs.RunService;
import dev.setlist.store.Store;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Computes and keeps the upper bounds and the ladders of finished runs. Thread-safe. */
final class AnalysisCache {
  private final AnalysisQueue<Double> bounds = new AnalysisQueue<>("bound");
  private final AnalysisQueue<LadderResult> ladders = new AnalysisQueue<>("ladder");
  private final Engine engine;
  private final RunService runs;
  private final @Nullable Store store;
  private final Executor heavyWork;

  AnalysisCache(Engine engine, RunService runs, @Nullable Store store, Executor heavyWork) {
    this.engine = engine;
    this.runs = runs;
    this.store = store;
    this.heavyWork = heavyWork;
  }

  /** Empty unless the request has {@code bound} or {@code boundSoFar}. */
  CompletableFuture<Optional<Double>> bound(HostedRun run, HttpRequest request) {
    QueryValues query = new QueryValues(request);
    if (!query.flag("bound")) {
      return completedFuture(
          query.flag("boundSoFar") ? bounds.soFar(run.live()) : Optional.empty());
    }
    CompletableFuture<Optional<Double>> stored =
        store == null ? completedFuture(Optional.empty()) : store.summaries().bound(run.id());
    return stored.thenCompose(
        found ->
            found.isPresent()
                ? completedFuture(found)
                : once(run.live(), request, bounds, job -> computeBound(run, job)));
  }

  /** Empty for a ranking. A ladder with no rungs costs nothing, so it is given unasked. */
  CompletableFuture<Optional<LadderResult>> ladder(
      LiveRun run, HttpRequest request, boolean asked) {
    Scenario scenario = withWhatWasHidden(run);
    if (Ladders.appliesTo(scenario) && !Ladders.hasRungs(scenario)) {
      return completedFuture(Optional.of(new LadderResult(Ladders.withoutRungs(scenario), null)));
    }
    return asked && Ladders.appliesTo(scenario)
        ? once(run, request, ladders, job -> computeLadder(run, job))
        : completedFuture(Optional.empty());
  }

  /** Posted demands may hide their tastes where the scenario's own do not. */
  private static Scenario withWhatWasHidden(LiveRun run) {
    return run.status().racers().get(0).hidesTastes()
        ? run.scenario().hidingTastes()
        : run.scenario();
  }

  private <T> CompletableFuture<Optional<T>> once(
      LiveRun run,
      HttpRequest request,
      AnalysisQueue<T> queue,
      Function<AnalysisQueue<T>.Job, CompletableFuture<T>> compute) {
    runs.directory().requireMemory();
    Status status = run.status();
    if (status.state() != Status.State.FINISHED) {
      throw new Refusal(Refusal.Kind.CONFLICT, "only a finished run has a " + queue.noun);
    }
    BooleanSupplier clientLeft = ConnectionWatch.hasLeft(request);
    return queue
        .once(
            run,
            status.arrivals() + status.step(),
            () -> run.isStopped() || clientLeft.getAsBoolean(),
            compute)
        .thenApply(Optional::of);
  }

  private CompletableFuture<Double> computeBound(HostedRun hosted, AnalysisQueue<Double>.Job job) {
    LiveRun run = hosted.live();
    return run.arrivals()
        .thenCombineAsync(
            run.report(run.scenario().policy()),
            (arrivals, report) ->
                new Bound(arrivals.complete(run.scenario()))
                    .demands(arrivals.demands())
                    .effort(Bound.THOROUGH, job::isAbandoned)
                    .onProgress(job::report)
                    .above(report.result()),
            heavyWork)
        .thenCompose(
            bound -> {
              job.requireWanted();
              job.report(bound);
              // A bound that could not be stored is still right, and can be computed again.
              return store == null
                  ? completedFuture(bound)
                  : store.summaries().addBound(hosted.id(), bound).handle((done, failure) -> bound);
            });
  }

  private CompletableFuture<LadderResult> computeLadder(
      LiveRun run, AnalysisQueue<LadderResult>.Job job) {
    return run.arrivals()
        .thenComposeAsync(
            arrivals ->
                Ladders.compute(asItRan(run, arrivals), engine, Runnable::run, job::isAbandoned),
            heavyWork)
        .handle(
            (ladder, failure) -> {
              job.requireWanted();
              if (failure != null) {
                throw new CompletionException(Futures.unwrap(failure));
              }
              return ladder;
            });
  }

  private static Scenario asItRan(LiveRun run, RunArrivals arrivals) {
    List<Demand> demands = new ArrayList<>();
    arrivals.demands().forEach(demands::add);
    demands.sort(Comparator.comparingLong(Demand::arrival));
    return arrivals.complete(withWhatWasHidden(run)).withAudience(demands, demands.size());
  }
}
