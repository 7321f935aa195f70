package dev.setlist.experiment;

import dev.setlist.engine.RunObserver;
import dev.setlist.model.Result;
import dev.setlist.model.Scenario;
import java.util.concurrent.CompletableFuture;

/** Executes a comparison's runs. Thread-safe. */
@FunctionalInterface
public interface Runner {
  /**
   * Runs a scenario to its end, and reports each demand's outcome to the observer.
   *
   * @param stop completes when the result is no longer needed
   */
  Result run(Scenario scenario, RunObserver observer, CompletableFuture<?> stop);
}
