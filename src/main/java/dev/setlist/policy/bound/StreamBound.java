package dev.setlist.policy.bound;

import dev.setlist.model.Item;
import dev.setlist.model.Scenario;
import dev.setlist.policy.ranking.Appraiser;
import dev.setlist.policy.ranking.Problem;
import dev.setlist.policy.stream.StreamPolicies;
import dev.setlist.policy.stream.StreamPolicy;
import dev.setlist.utility.slots.Profile;
import dev.setlist.utility.slots.Tally;
import dev.setlist.utility.slots.Valuation;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** The bounds on a ranking that one more pass over the items gives, with no need to hold them. */
final class StreamBound {
  private StreamBound() {}

  /** The optimum itself, where {@code matching} fits. */
  static double byMatching(Scenario scenario, Iterable<Item> items) {
    Problem problem = Problem.of(scenario);
    StreamPolicy matching = StreamPolicies.find("matching").orElseThrow().create(problem);
    items.forEach(item -> matching.offer(problem.valuation().profile(item)));
    return new Appraiser(problem.valuation()).utility(matching.finish());
  }

  /** The ranking's utility plus each slot's largest gain on top of it. */
  static double atRanking(Scenario scenario, Iterable<Item> items, List<@Nullable Item> ranking) {
    Valuation valuation = new Valuation(scenario.demands());
    Tally tally = valuation.newTally();
    double utility = 0;
    for (int slot = 0; slot < ranking.size(); slot++) {
      Item item = ranking.get(slot);
      if (item != null) {
        Profile profile = valuation.profile(item);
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
