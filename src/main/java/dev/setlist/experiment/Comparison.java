package dev.setlist.experiment;

import dev.setlist.engine.Engine;
import dev.setlist.engine.RunObserver;
import dev.setlist.model.Model;
import dev.setlist.model.Outcome;
import dev.setlist.model.Pick;
import dev.setlist.model.Result;
import dev.setlist.model.Scenario;
import dev.setlist.policy.Policies;
import dev.setlist.policy.bound.Bound;
import dev.setlist.scenario.document.ScenarioDocument;
import dev.setlist.scenario.output.PrefixQuality;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Runs an experiment. Its figures, times apart, do not depend on how many runs go at once. Any
 * thread may stop it or ask for its findings.
 */
public final class Comparison {
  private static final long MOST_SECONDS_TO_TIDY = 10;

  private final Experiment experiment;
  private final Engine engine;
  private final Runner runner;
  private final Queue<SeedResults> heats = new ConcurrentLinkedQueue<>();
  private final AtomicInteger runsDone = new AtomicInteger();
  private final CompletableFuture<Void> stop = new CompletableFuture<>();
  private volatile boolean over;

  /** The runner is the engine itself, or a server. */
  public Comparison(Experiment experiment, Engine engine, Runner runner) {
    this.runner = runner;
    this.experiment = experiment;
    this.engine = engine;
  }

  /** Returns when it is over. Call it once. */
  public Findings run() {
    ExecutorService workers = Executors.newFixedThreadPool(experiment.jobs());
    try {
      if (experiment.timed()) {
        // The first pass is for the compiler, and is thrown away.
        runAll(experiment.seeds().subList(0, 1), workers);
        heats.clear();
        runsDone.set(0);
      }
      runAll(experiment.seeds(), workers);
    } finally {
      over = true;
      stop();
      workers.shutdown();
      awaitEnd(workers);
    }
    return findings();
  }

  /** A runner may have runs to delete from a server. */
  private static void awaitEnd(ExecutorService workers) {
    try {
      workers.awaitTermination(MOST_SECONDS_TO_TIDY, TimeUnit.SECONDS);
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  /** Only so many audiences are held at once as there are workers, and one more. */
  private void runAll(List<Long> seeds, Executor workers) {
    Deque<CompletableFuture<?>> underWay = new ArrayDeque<>();
    for (long seed : seeds) {
      for (int setup = 0; setup < experiment.setups().size() && !stop.isDone(); setup++) {
        underWay.add(heat(setup, seed, workers));
        if (underWay.size() > experiment.jobs()) {
          await(underWay.remove());
        }
      }
    }
    underWay.forEach(this::await);
  }

  private void await(CompletableFuture<?> heat) {
    try {
      engine.await(heat);
    } catch (RuntimeException failure) {
      if (!stop.isDone()) {
        throw failure;
      }
    }
  }

  private CompletableFuture<?> heat(int setup, long seed, Executor workers) {
    ScenarioDocument file = experiment.setups().get(setup).file().with("seed", Long.toString(seed));
    CompletableFuture<Scenario> audience =
        CompletableFuture.supplyAsync(() -> experiment.resolver().apply(file), workers);
    List<CompletableFuture<Finished>> runs =
        experiment.policies().stream()
            .map(
                policy ->
                    audience.thenApplyAsync(
                        scenario -> run(under(policy, scenario, file)), workers))
            .toList();
    return CompletableFuture.allOf(runs.toArray(CompletableFuture<?>[]::new))
        .thenRunAsync(
            () -> {
              List<Finished> all = runs.stream().map(CompletableFuture::join).toList();
              double bound = bound(audience.join(), all);
              if (!stop.isDone()) {
                heats.add(
                    new SeedResults(setup, seed, all.stream().map(Finished::run).toList(), bound));
              }
            },
            workers);
  }

  /** A timed experiment may hold policies of both models, and each gets its own. */
  private Scenario under(String policy, Scenario scenario, ScenarioDocument file) {
    Model model = Policies.modelOf(policy, scenario.model());
    return (model == scenario.model()
            ? scenario
            : experiment.resolver().apply(file.with("model", model.id())))
        .withPolicy(policy);
  }

  private record Finished(PolicyRun run, Result result) {}

  private Finished run(Scenario scenario) {
    List<PolicyRun.Band> bands = new ArrayList<>();
    RunObserver observer =
        new RunObserver() {
          @Override
          public void picked(Pick pick) {
            if (stop.isDone()) {
              throw new CancellationException("the comparison was stopped");
            }
          }

          @Override
          public void left(Outcome outcome) {
            int band = PolicyRun.Band.of(outcome.demand().budget());
            while (bands.size() <= band) {
              bands.add(PolicyRun.Band.EMPTY);
            }
            bands.set(band, bands.get(band).plus(new PolicyRun.Band(1, outcome.utility())));
          }
        };
    Result result = runner.run(scenario, observer, stop);
    runsDone.incrementAndGet();
    double seconds = (double) result.solveTime().toNanos() / 1e9;
    return new Finished(
        new PolicyRun(
            result.utility(),
            seconds,
            result.turnout(),
            bands,
            PrefixQuality.of(scenario, result.sequence())),
        result);
  }

  private double bound(Scenario scenario, List<Finished> runs) {
    if (!experiment.bounded() || experiment.timed()) {
      return Double.NaN;
    }
    Result best =
        runs.stream()
            .map(Finished::result)
            .max(Comparator.comparingDouble(Result::utility))
            .orElseThrow();
    return new Bound(scenario).effort(Bound.QUICK, stop::isDone).above(best);
  }

  /** Ends it early. The findings then hold the audiences that all policies have had. */
  public void stop() {
    stop.complete(null);
  }

  public int runsDone() {
    return runsDone.get();
  }

  public Findings findings() {
    Double progress = over ? null : Double.valueOf((double) runsDone() / experiment.runs());
    return new Findings(
        experiment,
        heats.stream()
            .sorted(
                Comparator.comparingInt(SeedResults::setup).thenComparingLong(SeedResults::seed))
            .toList(),
        progress);
  }
}
