package dev.setlist.engine.live;

import dev.setlist.model.Demand;
import dev.setlist.model.Item;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One thing that a run did, with all that it takes to do it again. The names of these records and
 * of their parts are stored.
 */
public sealed interface Entry {
  /** About how many arrivals' worth of work and room it takes. */
  default long weight() {
    return 1;
  }

  /** Posted demands were accepted, each with its arrival. */
  record Demands(List<Demand> demands) implements Entry {
    @Override
    public long weight() {
      return demands.size();
    }
  }

  /** Posted items were ranked. */
  record Items(List<Item> items) implements Entry {
    @Override
    public long weight() {
      return items.size();
    }
  }

  /** So many of the scenario's own items were ranked. */
  record OwnItems(int count) implements Entry {}

  /** A demand was told to leave. */
  record Leaving(String id) implements Entry {}

  /**
   * Steps were decided.
   *
   * @param drawnFor the step before which generated demands were to be let in
   * @param picks for each policy, pairs of a step from the first of these and an item's index
   */
  record Steps(long drawnFor, int count, List<int[]> picks) implements Entry {
    @Override
    public long weight() {
      return 1L + picks.get(0).length / 2;
    }

    /** One policy's item for each of the steps, or -1. */
    int[] script(int racer) {
      int[] script = new int[count];
      Arrays.fill(script, -1);
      int[] pairs = picks.get(racer);
      for (int i = 0; i < pairs.length; i += 2) {
        script[pairs[i]] = pairs[i + 1];
      }
      return script;
    }
  }

  /** The rate of a generated audience was set. */
  record Rate(double perStep) implements Entry {}

  /** The clock was set, paused or resumed. */
  record Controls(Clock clock, boolean paused) implements Entry {}

  /** The run was told to finish. */
  record Finish() implements Entry {}

  /** The whole state, which stands for all entries before it. */
  record Checkpoint(
      Status.State state,
      Clock clock,
      boolean finishing,
      long elapsedNanos,
      @Nullable String error,
      Timeline timeline,
      RunState.Saved show)
      implements Entry {}
}
