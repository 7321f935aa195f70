package dev.setlist.experiment;

import dev.setlist.engine.RunObserver;
import dev.setlist.model.Result;
import dev.setlist.model.Scenario;
import java.util.concurrent.CompletableFuture;

/** Where a comparison's runs take place. Thread-safe. */
@FunctionalInterface
public interface Runner {
  /**
   * Runs a scenario to its end, and tells the observer how each demand fared.
   *
   * @param stop when it completes, the result is no longer wanted
   */
  Result run(Scenario scenario, RunObserver observer, CompletableFuture<?> stop);
}
