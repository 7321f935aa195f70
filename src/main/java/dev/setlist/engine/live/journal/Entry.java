package dev.setlist.engine.live.journal;

import dev.setlist.engine.live.protocol.Clock;
import dev.setlist.engine.live.protocol.KeptReply;
import dev.setlist.engine.live.protocol.Status;
import dev.setlist.engine.live.protocol.Timeline;
import dev.setlist.engine.live.state.RunState;
import dev.setlist.model.Demand;
import dev.setlist.model.Item;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One event in a run's journal, with the data to repeat it. The names of these records and their
 * components are stored.
 */
public sealed interface Entry {
  /** The approximate cost of storing and replaying the entry, counted in arrivals. */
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

  /** The next {@code count} of the scenario's own items were ranked. */
  record OwnItems(int count) implements Entry {}

  /** Posted items joined the catalog of a function-arriving run, each with its first step. */
  record CatalogItems(List<Item> items) implements Entry {
    @Override
    public long weight() {
      return items.size();
    }
  }

  /** An item was deleted. */
  record Deletion(String id) implements Entry {}

  /** A demand was dismissed. */
  record Leaving(String id) implements Entry {}

  /**
   * Steps were decided.
   *
   * @param drawnFor generated demands were drawn for the steps before this step
   * @param picks for each policy, pairs of a step offset and an item index
   */
  record Steps(long drawnFor, int count, List<int[]> picks) implements Entry {
    @Override
    public long weight() {
      return 1L + picks.get(0).length / 2;
    }

    /** Returns one policy's item index for each step, or -1 where it placed nothing. */
    public int[] script(int policy) {
      int[] script = new int[count];
      Arrays.fill(script, -1);
      int[] pairs = picks.get(policy);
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

  /** The player asked for an item to start at the next step. */
  record Cue() implements Entry {}

  /** The next step's items and demands arrived for the run's own policy, before it was decided. */
  record Open() implements Entry {}

  /** A caller chose the next step of the run's own policy. */
  record Outside() implements Entry {}

  /** The run was told to finish. */
  record Finish() implements Entry {}

  /**
   * A request with an idempotency key got this reply. These entries are not replayed, and a
   * checkpoint does not replace them.
   */
  record Replied(String key, String digest, KeptReply reply) implements Entry {
    /** A run and its store keep this many of the latest. */
    public static final int KEPT = 1000;
  }

  /** The whole state of a run, which replaces all earlier entries. */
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
