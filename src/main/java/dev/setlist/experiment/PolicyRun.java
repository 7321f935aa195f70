package dev.setlist.experiment;

import dev.setlist.model.Turnout;
import dev.setlist.scenario.output.PrefixQuality;
import java.util.List;

/**
 * How one policy did under one setup and seed.
 *
 * @param byBudget how the demands fared, by the band of their budget
 * @param prefixes empty unless a ranking has a diverse demand
 */
record PolicyRun(
    double utility,
    double seconds,
    Turnout turnout,
    List<Band> byBudget,
    List<PrefixQuality> prefixes) {

  /** The demands whose budgets lie in one band. */
  record Band(long demands, double utility) {
    static final Band EMPTY = new Band(0, 0);

    /** The bands are: up to 1, 2, 3 to 4, 5 to 8, and so on. */
    static int of(int budget) {
      return Integer.SIZE - Integer.numberOfLeadingZeros(Math.max(1, budget) - 1);
    }

    static String name(int band) {
      return band < 2 ? Integer.toString(band + 1) : ((1 << (band - 1)) + 1) + "-" + (1 << band);
    }

    double mean() {
      return utility / (double) demands;
    }

    Band plus(Band other) {
      return new Band(demands + other.demands, utility + other.utility);
    }
  }

  double unservedShare() {
    return (double) turnout.unserved() / (double) Math.max(1, turnout.demands());
  }
}
