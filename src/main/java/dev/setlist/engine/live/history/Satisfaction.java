package dev.setlist.engine.live.history;

import dev.setlist.model.Demand;
import dev.setlist.model.Limits;
import dev.setlist.model.Outcome;
import dev.setlist.utility.tracking.UtilityTypes;

/** A demand's utility as a share of the most that its budget allows. */
public final class Satisfaction {
  /** One bin for demands with no utility, and one for each tenth. */
  static final int BINS = 11;

  private Satisfaction() {}

  public static double of(Demand demand, double utility) {
    return utility > 0
        ? Math.min(
            1,
            utility / (demand.weight() * UtilityTypes.ceiling(demand.utility(), maxItems(demand))))
        : 0;
  }

  static int bin(Outcome outcome) {
    double share = of(outcome.demand(), outcome.utility());
    return share == 0 ? 0 : Math.max(1, (int) Math.ceil(10 * share - 1e-9));
  }

  /** A demand without a budget is measured against all that it could ever get. */
  private static int maxItems(Demand demand) {
    return Math.min(demand.budget(), Limits.CATALOG_ITEMS);
  }
}
