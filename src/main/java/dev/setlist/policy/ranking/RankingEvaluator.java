package dev.setlist.policy.ranking;

import dev.setlist.model.Demand;
import dev.setlist.model.Outcome;
import dev.setlist.model.Pick;
import dev.setlist.utility.slots.DemandIndex;
import dev.setlist.utility.slots.IndexedItem;
import dev.setlist.utility.slots.SlotGains;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Computes the utility of whole rankings. Not thread-safe. */
public final class RankingEvaluator {
  private final DemandIndex demandIndex;
  private final SlotGains slotGains;

  public RankingEvaluator(DemandIndex demandIndex) {
    this.demandIndex = demandIndex;
    this.slotGains = demandIndex.newSlotGains();
  }

  public double utility(List<@Nullable IndexedItem> ranking) {
    return Pick.total(picks(ranking));
  }

  /** One pick per slot, with its gain over the earlier slots. An item with no gain becomes null. */
  public List<Pick> picks(List<@Nullable IndexedItem> ranking) {
    return picks(ranking, (demand, gain) -> {});
  }

  private List<Pick> picks(List<@Nullable IndexedItem> ranking, SlotGains.GainListener listener) {
    List<Pick> picks = new ArrayList<>();
    for (IndexedItem indexed : ranking) {
      int slot = picks.size();
      picks.add(indexed == null ? new Pick(slot, null, 0, 0) : place(indexed, slot, listener));
    }
    for (int slot = ranking.size() - 1; slot >= 0; slot--) {
      IndexedItem indexed = ranking.get(slot);
      if (indexed != null) {
        slotGains.remove(indexed, slot);
      }
    }
    return Collections.unmodifiableList(picks);
  }

  private Pick place(IndexedItem indexed, int slot, SlotGains.GainListener listener) {
    int[] served = {0};
    SlotGains.GainListener counting =
        (demand, share) -> {
          served[0]++;
          listener.gains(demand, share);
        };
    double gain = slotGains.gain(indexed, slot, counting);
    slotGains.add(indexed, slot);
    return new Pick(slot, gain == 0 ? null : indexed.item(), gain, served[0]);
  }

  /** The outcome of each demand. */
  public List<Outcome> outcomes(List<@Nullable IndexedItem> ranking) {
    List<Demand> demands = demandIndex.demands();
    double[] utilities = new double[demands.size()];
    int[] usefulItems = new int[demands.size()];
    picks(
        ranking,
        (demand, gain) -> {
          utilities[demand] += gain;
          usefulItems[demand]++;
        });
    return IntStream.range(0, demands.size())
        .mapToObj(d -> new Outcome(demands.get(d), utilities[d], usefulItems[d], null))
        .toList();
  }
}
