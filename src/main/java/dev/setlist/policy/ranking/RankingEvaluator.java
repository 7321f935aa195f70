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
  private final DemandIndex valuation;
  private final SlotGains tally;

  public RankingEvaluator(DemandIndex valuation) {
    this.valuation = valuation;
    this.tally = valuation.newTally();
  }

  public double utility(List<@Nullable IndexedItem> ranking) {
    return Pick.total(picks(ranking));
  }

  /** Each slot with what it adds to those before it. An item that adds nothing is left out. */
  public List<Pick> picks(List<@Nullable IndexedItem> ranking) {
    return picks(ranking, (demand, gain) -> {});
  }

  private List<Pick> picks(List<@Nullable IndexedItem> ranking, SlotGains.GainListener listener) {
    List<Pick> picks = new ArrayList<>();
    for (IndexedItem profile : ranking) {
      int slot = picks.size();
      int[] served = {0};
      double gain = 0;
      if (profile != null) {
        gain =
            tally.gain(
                profile,
                slot,
                (demand, share) -> {
                  served[0]++;
                  listener.gains(demand, share);
                });
        tally.add(profile, slot);
      }
      picks.add(
          new Pick(slot, profile == null || gain == 0 ? null : profile.item(), gain, served[0]));
    }
    for (int slot = ranking.size() - 1; slot >= 0; slot--) {
      IndexedItem profile = ranking.get(slot);
      if (profile != null) {
        tally.remove(profile, slot);
      }
    }
    return Collections.unmodifiableList(picks);
  }

  /** The outcome of each demand. */
  public List<Outcome> outcomes(List<@Nullable IndexedItem> ranking) {
    List<Demand> demands = valuation.demands();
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
