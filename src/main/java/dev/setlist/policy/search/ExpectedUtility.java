package dev.setlist.policy.search;

import static dev.setlist.spi.Rule.NONE;

import dev.setlist.model.Catalog;
import dev.setlist.model.Scenario;
import dev.setlist.policy.online.Playthrough;
import java.util.Arrays;

/**
 * The utility to expect of an audience that is known only in sum. A play is worth its item's
 * popularity times the demands present that came since the item last played.
 */
final class ExpectedUtility extends GapObjective {
  /** The slope of presence is measured over this part of the gap. */
  private static final int SLOPE_PART = 8;

  /** An item that gains is played before silence, however little it would lose by waiting. */
  private static final double LEAST_URGENCY = 0.01;

  private final Scenario scenario;
  private final Popularity popularity;
  private final Presence presence;

  ExpectedUtility(Scenario scenario, Popularity popularity, Presence presence) {
    super(scenario.catalog().size());
    this.scenario = scenario;
    this.popularity = popularity;
    this.presence = presence;
  }

  @Override
  double gain(int item, int before, int step, int after) {
    addWork(2);
    double gain = worth(item, before, step);
    return after == Plays.NONE_AFTER
        ? gain
        : gain + worth(item, step, after) - worth(item, before, after);
  }

  private double worth(int item, int before, int step) {
    return popularity.worth(item, step) * presence.newSince(before, step);
  }

  /**
   * A list that takes the most urgent item at each step. Under steady arrivals it comes close to
   * the best even gaps.
   */
  Playthrough firstList() {
    return new Playthrough(scenario, presence.steps(), mostUrgent(scenario.catalog()), true);
  }

  private Playthrough.Chooser mostUrgent(Catalog catalog) {
    int[] lastPlays = new int[catalog.size()];
    Arrays.fill(lastPlays, Plays.NONE_BEFORE);
    return (step, allowed) -> {
      double present = presence.newSince(Plays.NONE_BEFORE, step);
      int best = NONE;
      double most = 0;
      for (int item : popularity.order(step)) {
        double forDemand = popularity.worth(item, step) / catalog.get(item).duration();
        if (forDemand * present <= most) {
          break;
        }
        double urgency = forDemand * urgency(lastPlays[item], step);
        if (urgency > most && allowed.test(item)) {
          most = urgency;
          best = item;
        }
      }
      if (best != NONE) {
        lastPlays[best] = step;
      }
      return best;
    };
  }

  /**
   * The highest price of a step at which a play now is better than a longer gap, for each unit of
   * popularity: the new demands, less the gap times their slope. This is Whittle's index.
   */
  private double urgency(int before, int step) {
    double fresh = presence.newSince(before, step);
    if (before == Plays.NONE_BEFORE) {
      return fresh;
    }
    int gap = step - before;
    int more = 1 + gap / SLOPE_PART;
    double later = presence.newSince(Math.max(Plays.NONE_BEFORE, before - more), step);
    return Math.max(LEAST_URGENCY * fresh, fresh - (later - fresh) * gap / more);
  }
}
