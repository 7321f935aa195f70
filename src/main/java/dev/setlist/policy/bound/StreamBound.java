package dev.setlist.policy.bound;

import dev.setlist.model.Item;
import dev.setlist.model.Scenario;
import dev.setlist.policy.Policies;
import dev.setlist.policy.ranking.RankingEvaluator;
import dev.setlist.policy.ranking.RankingProblem;
import dev.setlist.policy.ranking.StreamPolicy;
import dev.setlist.utility.slots.DemandIndex;
import dev.setlist.utility.slots.IndexedItem;
import dev.setlist.utility.slots.SlotGains;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** The bounds on a ranking that one more pass over the items gives, with no need to hold them. */
final class StreamBound {
  private StreamBound() {}

  /** The optimum itself, where {@code matching} fits. */
  static double byMatching(Scenario scenario, Iterable<Item> items) {
    RankingProblem problem = RankingProblem.of(scenario);
    StreamPolicy matching = Policies.newStreamPolicy(scenario.withPolicy("matching"), problem);
    items.forEach(item -> matching.offer(problem.valuation().profile(item)));
    return new RankingEvaluator(problem.valuation()).utility(matching.finish());
  }

  /** The ranking's utility plus each slot's largest gain on top of it. */
  static double atRanking(Scenario scenario, Iterable<Item> items, List<@Nullable Item> ranking) {
    DemandIndex valuation = new DemandIndex(scenario.demands());
    SlotGains tally = valuation.newTally();
    double utility = 0;
    for (int slot = 0; slot < ranking.size(); slot++) {
      Item item = ranking.get(slot);
      if (item != null) {
        IndexedItem profile = valuation.profile(item);
        utility += tally.gain(profile, slot);
        tally.add(profile, slot);
      }
    }
    double[] gains = new double[valuation.slots()];
    double[] largest = new double[gains.length];
    for (Item item : items) {
      if (tally.gains(valuation.profile(item), gains)) {
        Arrays.setAll(largest, slot -> Math.max(largest[slot], gains[slot]));
      }
    }
    return utility + DoubleStream.of(largest).sum();
  }
}
