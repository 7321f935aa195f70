package dev.setlist.policy.online;

import dev.setlist.spi.Gains;
import dev.setlist.spi.SavedState;
import java.util.List;

/** Chooses the item for each step of one function-arriving run. It is asked once a step. */
public interface OnlinePolicy {
  /** The catalog index of an item that the rules allow, or {@link GainBoard#NONE}. */
  int pick(GainBoard gains, Rules rules);

  /** Learns the ids of the items that an arriving demand names. */
  default void noticeItems(List<String> ids) {}

  /** Learns an arriving demand's opening offer, which it must not keep, and its budget. */
  default void noticeArrival(Gains offer, int budget) {}

  /** Learns that a demand has gone with some of its budget left. */
  default void noticeEarlyLeaving() {}

  /** Notes what it has learned. Called between two steps. */
  default void save(SavedState memo) {}

  /** In a fresh instance: goes on from what {@link #save} noted. */
  default void restore(SavedState memo) {}
}
