package dev.setlist.engine;

import static java.util.Objects.requireNonNull;

import akka.actor.typed.ActorSystem;
import akka.actor.typed.javadsl.Behaviors;
import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import dev.setlist.constraint.ConstraintTypes;
import dev.setlist.engine.core.DemandSession;
import dev.setlist.engine.core.EngineSettings;
import dev.setlist.engine.core.ExchangeStage;
import dev.setlist.engine.core.ItemPipeline;
import dev.setlist.engine.core.RunDispatchers;
import dev.setlist.engine.core.RunLauncher;
import dev.setlist.model.BadInputException;
import dev.setlist.model.Model;
import dev.setlist.model.Result;
import dev.setlist.model.Scenario;
import dev.setlist.policy.Policies;
import dev.setlist.policy.online.OutsidePolicy;
import java.time.Duration;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Runs scenarios on one actor system, any number at once. Thread-safe. Close it when done.
 *
 * <pre>{@code
 * try (Engine engine = Engine.start()) {
 *   Result result = engine.run(scenario);
 * }
 * }</pre>
 */
public final class Engine implements AutoCloseable {
  /**
   * Overrides the Akka defaults that do not suit a library. An application's settings still win.
   */
  private static final String AKKA_SETTINGS =
      """
      akka.log-dead-letters = off
      akka.log-dead-letters-during-shutdown = off
      akka.loglevel = WARNING
      akka.stream.materializer.stage-errors-default-log-level = debug
      akka.stdout-loglevel = OFF
      akka.jvm-exit-on-fatal-error = off
      akka.coordinated-shutdown.run-by-jvm-shutdown-hook = off
      akka.actor.default-dispatcher.fork-join-executor.parallelism-min = 2
      """;

  private static final long POLL_MILLIS = 100;

  private final ActorSystem<Void> system;
  private final RunDispatchers dispatchers;
  private final RunLauncher launcher;

  /**
   * Set when the engine is closed or a fatal error occurs. Waiting threads poll this field, because
   * waking a thread can fail when the heap is full.
   */
  private volatile @Nullable Throwable broken;

  private Engine(Config config) {
    EngineSettings settings = EngineSettings.from(config);
    // SLF4J warns if one Akka thread logs while another is still initializing SLF4J.
    LoggerFactory.getILoggerFactory();
    system = ActorSystem.create(Behaviors.empty(), "setlist", config);
    dispatchers = new RunDispatchers(system, settings, error -> broken = error);
    launcher = new RunLauncher(system, dispatchers);
  }

  public static Engine start() {
    return start(ConfigFactory.empty());
  }

  /** Starts with these settings in place of the ones in {@code reference.conf}. */
  public static Engine start(Config overrides) {
    return new Engine(
        ConfigFactory.load(
            overrides
                .withFallback(ConfigFactory.defaultApplication())
                .withFallback(ConfigFactory.parseString(AKKA_SETTINGS))));
  }

  /**
   * Runs the scenario to its end at full speed.
   *
   * @throws BadInputException if the policy is unknown or the scenario exceeds a limit
   */
  public Result run(Scenario scenario) {
    return run(scenario, new RunObserver() {});
  }

  /** Runs the scenario to its end, and passes each pick and each outcome to the observer. */
  public Result run(Scenario scenario, RunObserver observer) {
    return run(scenario, observer, new CompletableFuture<>());
  }

  /**
   * Runs the scenario with an observer. When {@code cutShort} completes, a stream of items ends
   * early and the result has the ranking so far, and the search of {@code fixed} or {@code
   * hindsight} throws a {@link CancellationException}.
   */
  public Result run(Scenario scenario, RunObserver observer, CompletionStage<?> cutShort) {
    scenario
        .allConstraints()
        .forEach(constraint -> ConstraintTypes.requireFit(constraint, scenario));
    Policies.requireFit(scenario);
    if (OutsidePolicy.needsProgram(scenario)) {
      throw new BadInputException(OutsidePolicy.misplaced(scenario.policy()));
    }
    long start = System.nanoTime();
    ResultCollector collector = new ResultCollector(observer);
    if (scenario.model() == Model.FUNCTION_ARRIVING) {
      serveDemands(scenario, collector, cutShort);
    } else {
      rankItems(scenario, collector, cutShort);
    }
    return collector.result(
        scenario,
        cutShort.toCompletableFuture().isDone(),
        Duration.ofNanos(System.nanoTime() - start));
  }

  private void serveDemands(
      Scenario scenario, ResultCollector collector, CompletionStage<?> cutShort) {
    if (scenario.isEndless()) {
      throw new BadInputException(
          "an endless audience has no result; give it a size, or watch it with serve");
    }
    CompletableFuture<?> stop = cutShort.toCompletableFuture();
    try (DemandSession session =
        launcher.serve(scenario, collector, () -> broken != null || stop.isDone())) {
      await(session.done());
    }
  }

  private void rankItems(
      Scenario scenario, ResultCollector collector, CompletionStage<?> cutShort) {
    ExchangeStage.Snapshot last =
        await(ItemPipeline.start(scenario, collector::ranked, cutShort, dispatchers, system));
    last.standing().slots().forEach(collector::picked);
    requireNonNull(last.outcomes()).forEach(collector::left);
  }

  /** Internal: lets the server start live runs. */
  public RunLauncher launcher() {
    return launcher;
  }

  /** Internal: waits until the future completes or the engine breaks, and rethrows the failure. */
  public <T> T await(CompletableFuture<T> future) {
    Throwable failure = broken;
    while (failure == null) {
      try {
        return future.get(POLL_MILLIS, TimeUnit.MILLISECONDS);
      } catch (TimeoutException stillRunning) {
        failure = broken;
      } catch (ExecutionException failed) {
        failure = failed.getCause();
      } catch (InterruptedException interrupted) {
        Thread.currentThread().interrupt();
        failure = new CancellationException("the run was interrupted");
      }
    }
    if (failure instanceof Error error) {
      throw error;
    }
    throw failure instanceof RuntimeException cause ? cause : new IllegalStateException(failure);
  }

  /** Stops all runs, and waits until the actors are gone. */
  @Override
  public void close() {
    broken = new CancellationException("the engine was closed");
    system.terminate();
    system.getWhenTerminated().toCompletableFuture().join();
  }
}
