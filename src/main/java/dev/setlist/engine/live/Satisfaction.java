package dev.setlist.engine.live;

import dev.setlist.model.Demand;
import dev.setlist.model.Outcome;
import dev.setlist.model.Utility;
import dev.setlist.utility.Diverse;
import dev.setlist.utility.Likes;
import dev.setlist.utility.Scores;
import java.util.stream.IntStream;

/** A demand's utility as a share of the max that its budget allows. */
final class Satisfaction {
  /** One bin for demands with no utility, and one for each tenth. */
  static final int BINS = 11;

  private Satisfaction() {}

  static double of(Demand demand, double utility) {
    return utility > 0 ? Math.min(1, utility / (demand.weight() * ceiling(demand))) : 0;
  }

  static int bin(Outcome outcome) {
    double share = of(outcome.demand(), outcome.utility());
    return share == 0 ? 0 : Math.max(1, (int) Math.ceil(10 * share - 1e-9));
  }

  /** The max utility: exact for likes and scores, and an upper bound for other types. */
  private static double ceiling(Demand demand) {
    Utility utility = demand.utility();
    if (utility instanceof Likes likes) {
      return Math.min(1, (double) demand.budget() / likes.items().size());
    }
    if (utility instanceof Scores scores) {
      int count = scores.items().size();
      return IntStream.range(0, count)
          .mapToDouble(scores::worth)
          .sorted()
          .skip(Math.max(0, count - demand.budget()))
          .sum();
    }
    return utility instanceof Diverse diverse ? demand.budget() * (1 - diverse.shift()) : 1;
  }
}
