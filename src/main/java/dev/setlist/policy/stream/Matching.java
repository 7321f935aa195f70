package dev.setlist.policy.stream;

import dev.setlist.model.Limits;
import dev.setlist.model.Scenario;
import dev.setlist.policy.ranking.RankingProblem;
import dev.setlist.policy.ranking.Requirements;
import dev.setlist.policy.ranking.SavedItems;
import dev.setlist.policy.ranking.StreamPolicy;
import dev.setlist.spi.SavedState;
import dev.setlist.utility.slots.IndexedItem;
import dev.setlist.utility.slots.SlotGains;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a maximum-weight matching of items to slots, which for modular utilities with no quota is
 * the optimum. It holds the ranking and one item more.
 *
 * <p>This is the Hungarian method, one item at a time. Slot prices only rise, so a rejected item
 * could never enter the matching later. One pass over the prices rejects most arrivals. The other
 * arrivals take O(slots^2) time.
 */
final class Matching implements StreamPolicy {
  private static final int ARRIVAL = -1;

  private final SlotGains slotGains;
  private final @Nullable IndexedItem[] occupants;
  private final Set<String> heldIds = new HashSet<>();
  private final double[] prices;

  /** For each slot, the weight of its item minus its price. */
  private final double[] profits;

  private final double[] weights;
  private final double[] distances;
  private final int[] cameFrom;
  private final boolean[] settled;

  Matching(RankingProblem problem) {
    int slots = problem.slots();
    slotGains = problem.demandIndex().newSlotGains();
    occupants = new IndexedItem[slots];
    prices = new double[slots];
    profits = new double[slots];
    weights = new double[slots];
    distances = new double[slots];
    cameFrom = new int[slots];
    settled = new boolean[slots];
  }

  @Override
  public void offer(IndexedItem arriving) {
    if (heldIds.contains(arriving.item().id()) || !slotGains.gains(arriving, weights)) {
      return;
    }
    double profit = 0;
    for (int slot = 0; slot < weights.length; slot++) {
      double margin = weights[slot] - prices[slot];
      if (margin > profit && margin > Limits.ROUNDING * weights[slot]) {
        profit = margin;
      }
    }
    if (profit > 0) {
      insert(arriving, profit);
    }
  }

  /** Finds the cheapest chain of moves that ends in a free slot or with an item left out. */
  private void insert(IndexedItem arriving, double profit) {
    Arrays.fill(distances, Double.POSITIVE_INFINITY);
    Arrays.fill(settled, false);
    relax(ARRIVAL, profit);
    int end = ARRIVAL;
    double cost = profit;
    for (int slot = nearest(cost); slot >= 0; slot = nearest(cost)) {
      settled[slot] = true;
      IndexedItem occupant = occupants[slot];
      if (distances[slot] + profits[slot] < cost) {
        end = slot;
        cost = distances[slot] + profits[slot];
      }
      if (occupant != null) {
        slotGains.gains(occupant, weights);
        relax(slot, distances[slot] + profits[slot]);
      }
    }
    for (int slot = 0; slot < settled.length; slot++) {
      if (settled[slot] && distances[slot] < cost) {
        prices[slot] += cost - distances[slot];
        profits[slot] = Math.max(0, profits[slot] - (cost - distances[slot]));
      }
    }
    if (end != ARRIVAL) {
      shift(end, arriving, profit - cost);
    }
  }

  private void relax(int from, double reach) {
    for (int slot = 0; slot < weights.length; slot++) {
      double distance = reach + prices[slot] - weights[slot];
      if (weights[slot] > 0 && !settled[slot] && distance < distances[slot]) {
        distances[slot] = distance;
        cameFrom[slot] = from;
      }
    }
  }

  /** The nearest unsettled slot within the limit, or -1. A free slot wins a tie. */
  private int nearest(double limit) {
    int best = -1;
    for (int slot = 0; slot < distances.length; slot++) {
      if (!settled[slot] && distances[slot] < limit) {
        boolean nearer = best < 0 || distances[slot] < distances[best];
        if (nearer
            || (distances[slot] == distances[best]
                && occupants[best] != null
                && occupants[slot] == null)) {
          best = slot;
        }
      }
    }
    return best;
  }

  private void shift(int end, IndexedItem arriving, double profit) {
    IndexedItem dropped = occupants[end];
    if (dropped != null) {
      heldIds.remove(dropped.item().id());
    }
    int slot = end;
    for (; cameFrom[slot] != ARRIVAL; slot = cameFrom[slot]) {
      occupants[slot] = occupants[cameFrom[slot]];
      profits[slot] = profits[cameFrom[slot]];
    }
    occupants[slot] = arriving;
    profits[slot] = profit;
    heldIds.add(arriving.item().id());
  }

  @Override
  public int held() {
    return heldIds.size();
  }

  @Override
  public List<@Nullable IndexedItem> ranking() {
    return Arrays.asList(occupants.clone());
  }

  @Override
  public void save(SavedState state) {
    state.put("ranking", SavedItems.items(ranking())).put("prices", prices).put("profits", profits);
  }

  @Override
  public void restore(SavedItems saved) {
    saved.ranking("ranking").toArray(occupants);
    SavedItems.items(ranking()).filter(Objects::nonNull).forEach(item -> heldIds.add(item.id()));
    saved.state().copy("prices", prices);
    saved.state().copy("profits", profits);
  }

  /** Registers the policy {@code matching}. */
  public static final class Type extends OnePassPolicyType {
    public Type() {
      super("matching", "one pass, likes and scores, no quotas; the exact optimum", Matching::new);
    }

    @Override
    public OptionalDouble factor(Scenario scenario) {
      return OptionalDouble.of(1);
    }

    @Override
    public Optional<String> objection(Scenario scenario) {
      return Requirements.modularUtilities(name(), scenario)
          .or(() -> Requirements.noConstraints(name(), scenario));
    }
  }
}
