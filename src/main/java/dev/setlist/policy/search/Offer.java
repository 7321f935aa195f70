package dev.setlist.policy.search;

import dev.setlist.model.Demand;
import dev.setlist.spi.Gains;
import dev.setlist.spi.PluginException;
import dev.setlist.utility.Modular;
import dev.setlist.utility.tracking.GainTrackers;

/**
 * A demand that sees at least one step, and what each item is worth to it alone.
 *
 * @param end the step from which it is gone if its patience holds, or the end of the search
 */
record Offer(Demand demand, int arrival, int end, Gains gains) {
  /** Whether the demand sees one of the first so many steps. */
  static boolean isSeen(Demand demand, int steps) {
    return demand.end() > 0 && demand.arrival() < steps;
  }

  static Offer of(Demand demand, int steps, GainTrackers trackers) {
    return new Offer(
        demand,
        (int) demand.arrival(),
        (int) Math.min(steps, demand.end()),
        gainsOf(demand, trackers));
  }

  private static Gains gainsOf(Demand demand, GainTrackers trackers) {
    try {
      return trackers.track(demand).offer();
    } catch (RuntimeException failure) {
      passOver(failure);
      return Gains.NONE;
    }
  }

  /** A utility that fails ends only its own demand, whose actor reports it during the run. */
  static void passOver(RuntimeException failure) {
    if (failure instanceof PluginException) {
      throw failure;
    }
  }

  int size() {
    return gains.keys().length;
  }

  /** Whether what it gains from one item does not depend on the others. */
  boolean isAdditive() {
    return demand.utility() instanceof Modular && demand.patience().isEmpty();
  }
}
