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
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** Upper bounds for rankings that read the items once more, without holding them in memory. */
final class StreamBound {
  private StreamBound() {}

  /** The optimum itself, where {@code matching} fits. */
  static double byMatching(Scenario scenario) {
    RankingProblem problem = RankingProblem.of(scenario);
    StreamPolicy matching = Policies.newStreamPolicy(scenario.withPolicy("matching"), problem);
    scenario.items().forEach(item -> matching.offer(problem.demandIndex().index(item)));
    return new RankingEvaluator(problem.demandIndex()).utility(matching.finish());
  }

  /** The ranking's utility plus each slot's largest gain on top of it. */
  static double atRanking(Scenario scenario, List<@Nullable Item> ranking) {
    DemandIndex demandIndex = new DemandIndex(scenario.demands());
    SlotGains slotGains = demandIndex.newSlotGains();
    double utility = 0;
    for (int slot = 0; slot < ranking.size(); slot++) {
      Item item = ranking.get(slot);
      if (item != null) {
        IndexedItem indexed = demandIndex.index(item);
        utility += slotGains.gain(indexed, slot);
        slotGains.add(indexed, slot);
      }
    }
    double[] gains = new double[demandIndex.slots()];
    double[] largest = new double[gains.length];
    SlotGains empty = demandIndex.newSlotGains();
    Map<Item, Item> ranked = new HashMap<>();
    ranking.stream().filter(Objects::nonNull).forEach(item -> ranked.put(item, item));
    for (Item item : scenario.items()) {
      // A set cannot hold two items with one id, so such an item counts with its worth alone.
      Item rival = ranked.get(item);
      if ((rival == null || hasSameContent(item, rival) ? slotGains : empty)
          .gains(demandIndex.index(item), gains)) {
        Arrays.setAll(largest, slot -> Math.max(largest[slot], gains[slot]));
      }
    }
    return utility + DoubleStream.of(largest).sum();
  }

  private static boolean hasSameContent(Item one, Item other) {
    return one.covers().equals(other.covers())
        && one.groups().equals(other.groups())
        && Objects.equals(one.vector(), other.vector());
  }
}
