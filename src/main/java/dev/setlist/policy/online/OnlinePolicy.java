package dev.setlist.policy.online;

import dev.setlist.spi.Gains;
import dev.setlist.spi.Rule;
import dev.setlist.spi.SavedState;
import java.util.List;
import java.util.stream.IntStream;

/** Chooses the items of one function-arriving run. Items are catalog indexes. */
public interface OnlinePolicy {
  /** Stands for no item. */
  int NONE = Rule.NONE;

  /**
   * Returns an item that {@link PolicyView#allows} allows, or {@link #NONE}. It is not called for a
   * step that a pin or an earlier item takes.
   */
  int pick(PolicyView run);

  /**
   * Called in place of {@link #pick} when a minimum needs a start, and the view allows only its
   * items. With {@link #NONE}, the one that has gone longest unplayed starts.
   */
  default int pickOwed(PolicyView run) {
    return pick(run);
  }

  /** Whether its own picks meet the minimums, so that it is never asked for {@link #pickOwed}. */
  default boolean meetsMinimums(PolicyView run) {
    return false;
  }

  /**
   * Whether the view should hide the items after which nothing would fit before a lock or a
   * punctual pin. It matters only if a rule fills silence.
   */
  default boolean avoidsSilence() {
    return false;
  }

  /** Whether it follows a given list, whose entries may not be skipped to keep a player's time. */
  default boolean playsList() {
    return false;
  }

  /** What it expects the item to add now. A pick's explanation shows it beside the true gain. */
  default double expectedGain(int item, PolicyView run) {
    return run.gain(item);
  }

  /** Called with items that have become known. An item may come more than once. */
  default void noticeItems(IntStream items) {}

  /**
   * Called when an item expires or a pool drops it. A pool then gives its index to another item.
   */
  default void noticeRemoval(int item) {}

  /**
   * Called for each arriving demand.
   *
   * @param offer its gains for the items known so far; the policy must not keep or change the
   *     arrays
   * @param budget {@link Integer#MAX_VALUE} if it has none
   */
  default void noticeArrival(Gains offer, int budget) {}

  /** The same with the demand, for a policy that follows each one. Override only one of the two. */
  default void noticeArrival(OpenOffer demand, Gains offer, int budget) {
    noticeArrival(offer, budget);
  }

  /**
   * Called after {@link #restore} for each demand that arrived before the restart and is still
   * there, in order of arrival.
   */
  default void noticeReturn(OpenOffer demand) {}

  /**
   * Called for each demand that is gone from this step on. Departures at one step come in any
   * order, which must not affect later picks.
   *
   * @param early whether it had budget left
   */
  default void noticeDeparture(OpenOffer demand, long step, boolean early) {}

  /** Called for every step, after its arrivals and departures and before any {@link #pick}. */
  default void noticeStep(PolicyView run) {}

  /** Called for every item that is about to start, whoever chose it. */
  default void noticePlacement(int item, PolicyView run) {}

  /**
   * Called after each item has started, if the scenario has feedback.
   *
   * @param gained the demands that truly gained from it, in order of arrival
   */
  default void noticeFeedback(int item, List<OpenOffer> gained) {}

  /** Saves what it has learned. It is called between two steps. */
  default void save(SavedState saved) {}

  /** Loads what {@link #save} wrote into a new policy. */
  default void restore(SavedState saved) {}
}
