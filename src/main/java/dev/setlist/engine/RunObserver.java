package dev.setlist.engine;

import dev.setlist.model.Outcome;
import dev.setlist.model.Pick;
import dev.setlist.model.Standing;

/**
 * Observes a run. Calls come one at a time, in an order that depends only on the scenario. The run
 * waits for each call, so return quickly. An exception ends the run.
 */
public interface RunObserver {
  /** Called after each batch of items, in an item-arriving run. */
  default void ranked(Standing standing) {}

  /** Called for each step. An item-arriving run reports its slots after the stream has ended. */
  default void picked(Pick pick) {}

  /** Called when a demand leaves. */
  default void left(Outcome outcome) {}

  /** Returns an observer that calls this observer and then {@code other}. */
  default RunObserver andThen(RunObserver other) {
    RunObserver first = this;
    return new RunObserver() {
      @Override
      public void ranked(Standing standing) {
        first.ranked(standing);
        other.ranked(standing);
      }

      @Override
      public void picked(Pick pick) {
        first.picked(pick);
        other.picked(pick);
      }

      @Override
      public void left(Outcome outcome) {
        first.left(outcome);
        other.left(outcome);
      }
    };
  }
}
