package dev.setlist.experiment;

import dev.setlist.engine.Engine;
import dev.setlist.engine.RunObserver;
import dev.setlist.ladder.LadderResult;
import dev.setlist.model.Model;
import dev.setlist.model.Pick;
import dev.setlist.model.Result;
import dev.setlist.model.Scenario;
import dev.setlist.model.StepClock;
import dev.setlist.policy.Policies;
import dev.setlist.policy.bound.Bound;
import dev.setlist.scenario.document.ScenarioDocument;
import dev.setlist.scenario.output.PrefixQuality;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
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
import org.jspecify.annotations.Nullable;

/**
 * Runs an experiment. Except for running times, the results do not depend on how many runs execute
 * in parallel. Any thread may stop the comparison or ask for its results.
 */
public final class Comparison {
  private static final long CLEANUP_TIMEOUT_SECONDS = 10;

  private final Experiment experiment;
  private final Engine engine;
  private final Runner runner;
  private final Queue<SeedResults> seedResults = new ConcurrentLinkedQueue<>();
  private final AtomicInteger runsDone = new AtomicInteger();
  private final CompletableFuture<Void> stop = new CompletableFuture<>();
  private volatile @Nullable LadderResult ladder;
  private volatile boolean ended;

  /**
   * @param runner executes each run, on the local engine or on a server
   */
  public Comparison(Experiment experiment, Engine engine, Runner runner) {
    this.runner = runner;
    this.experiment = experiment;
    this.engine = engine;
  }

  /** Blocks until the comparison ends. Call it once. */
  public ComparisonResults run() {
    ExecutorService workers = Executors.newFixedThreadPool(experiment.jobs());
    try {
      if (experiment.timed()) {
        // Warm up the JIT compiler with one seed, and discard the results.
        runAll(experiment.seeds().subList(0, 1), workers);
        seedResults.clear();
        runsDone.set(0);
      }
      runAll(experiment.seeds(), workers);
      LadderPlan plan = experiment.ladder();
      if (plan != null && !stop.isDone()) {
        // It runs here even if the comparison's runs go to a server.
        await(
            plan.compute(experiment.resolver(), engine, workers, stop::isDone)
                .thenAccept(result -> ladder = result));
      }
    } finally {
      ended = true;
      stop();
      workers.shutdown();
      awaitEnd(workers);
    }
    return results();
  }

  /** Gives a remote runner time to delete its runs from the server. */
  private static void awaitEnd(ExecutorService workers) {
    try {
      workers.awaitTermination(CLEANUP_TIMEOUT_SECONDS, TimeUnit.SECONDS);
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  /** To limit memory, holds at most one audience per worker, plus one. */
  private void runAll(List<Long> seeds, Executor workers) {
    Deque<CompletableFuture<?>> inProgress = new ArrayDeque<>();
    for (long seed : seeds) {
      for (int variant = 0; variant < experiment.variants().size() && !stop.isDone(); variant++) {
        inProgress.add(runPolicies(variant, seed, workers));
        if (inProgress.size() > experiment.jobs()) {
          await(inProgress.remove());
        }
      }
    }
    inProgress.forEach(this::await);
  }

  private void await(CompletableFuture<?> pending) {
    try {
      engine.await(pending);
    } catch (RuntimeException failure) {
      if (!stop.isDone()) {
        throw failure;
      }
    }
  }

  private CompletableFuture<?> runPolicies(int variant, long seed, Executor workers) {
    ScenarioDocument file =
        experiment.variants().get(variant).file().with("seed", Long.toString(seed));
    CompletableFuture<Scenario> audience =
        CompletableFuture.supplyAsync(() -> experiment.resolver().apply(file), workers);
    List<CompletableFuture<FinishedRun>> runs = new ArrayList<>();
    for (String policy : experiment.policies()) {
      runs.add(audience.thenApplyAsync(drawn -> run(scenarioFor(policy, drawn, file)), workers));
    }
    return CompletableFuture.allOf(runs.toArray(CompletableFuture<?>[]::new))
        .thenApply(done -> runs.stream().map(CompletableFuture::join).toList())
        .thenAcceptAsync(all -> record(variant, seed, all, bound(audience.join(), all)), workers);
  }

  private void record(int variant, long seed, List<FinishedRun> all, double bound) {
    if (!stop.isDone()) {
      List<PolicyRun> runs = all.stream().map(FinishedRun::run).toList();
      seedResults.add(new SeedResults(variant, seed, runs, bound));
    }
  }

  /**
   * Returns the scenario for this policy. A timed experiment may mix policies of both models, so
   * the scenario is resolved again if the policy needs the other model.
   */
  private Scenario scenarioFor(String policy, Scenario scenario, ScenarioDocument file) {
    Model model = Policies.modelOf(policy, scenario.model());
    return (model == scenario.model()
            ? scenario
            : experiment.resolver().apply(file.with("model", model.id())))
        .withPolicy(policy);
  }

  private record FinishedRun(PolicyRun run, Result result) {}

  private FinishedRun run(Scenario scenario) {
    PolicyRun.Outcomes outcomes = new PolicyRun.Outcomes();
    RunObserver canceller =
        new RunObserver() {
          @Override
          public void picked(Pick pick) {
            if (stop.isDone()) {
              throw new CancellationException("the comparison was stopped");
            }
          }
        };
    Result result = runner.run(scenario, outcomes.andThen(canceller), stop);
    runsDone.incrementAndGet();
    double seconds = (double) result.solveTime().toNanos() / 1e9;
    double stepSeconds = scenario.clock().map(StepClock::stepSeconds).orElse(Double.NaN);
    List<PrefixQuality> prefixes = PrefixQuality.of(scenario, result.sequence());
    return new FinishedRun(
        new PolicyRun(result.utility(), seconds, result.turnout(), outcomes, stepSeconds, prefixes),
        result);
  }

  private double bound(Scenario scenario, List<FinishedRun> runs) {
    if (!experiment.bounded()) {
      return Double.NaN;
    }
    List<Result> results = runs.stream().map(FinishedRun::result).toList();
    Result best = Collections.max(results, Comparator.comparingDouble(Result::utility));
    return new Bound(scenario).effort(Bound.QUICK, stop::isDone).above(best);
  }

  /** Ends the comparison early. The results keep the audiences that every policy has finished. */
  public void stop() {
    stop.complete(null);
  }

  public int runsDone() {
    return runsDone.get();
  }

  public ComparisonResults results() {
    int parts = experiment.runs() + (experiment.hasLadder() ? 1 : 0);
    Double progress = ended ? null : Double.valueOf((double) runsDone() / parts);
    Comparator<SeedResults> order =
        Comparator.comparingInt(SeedResults::variant).thenComparingLong(SeedResults::seed);
    return new ComparisonResults(
        experiment, seedResults.stream().sorted(order).toList(), ladder, progress);
  }
}
