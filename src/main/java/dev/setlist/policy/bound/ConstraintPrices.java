package dev.setlist.policy.bound;

import dev.setlist.constraint.ConstraintTypes;
import dev.setlist.model.Constraint;
import dev.setlist.model.Item;
import dev.setlist.model.Scenario;
import dev.setlist.spi.GroupLimit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Turns limits on how often items are placed into tolls. A sequence that keeps the limits pays no
 * more in tolls than the refund, so charging the one and adding the other keeps a bound valid.
 */
final class ConstraintPrices {
  private static final int FREE = -1;

  /** Groups of items, each of which is placed so many times at most. */
  private static final class Limit {
    final int[] groupOfItem;
    final double[] most;
    final double[] tolls;
    final float[] speeds;

    Limit(int[] groupOfItem, double[] most) {
      this.groupOfItem = groupOfItem;
      this.most = most;
      tolls = new double[most.length];
      speeds = new float[most.length];
    }
  }

  /** By item. */
  final double[] charged;

  private final List<Limit> limits = new ArrayList<>();
  private double refund;

  /**
   * @param steps the length of the sequence
   */
  ConstraintPrices(Scenario scenario, List<Item> items, long steps) {
    charged = new double[items.size()];
    if (!scenario.repeats()) {
      limits.add(limit(items, Item::id, id -> 1));
    }
    for (GroupLimit limit : ConstraintTypes.groupLimits(scenario)) {
      double windows = limit.window() == 0 ? 1 : Math.ceil((double) steps / limit.window());
      limits.add(limit(items, limit::groupOf, group -> windows * limit.limitOf(group)));
    }
  }

  /** Whether a quota of 0 keeps the item out altogether. */
  static boolean isForbidden(Item item, Scenario scenario) {
    for (Constraint rule : scenario.constraints()) {
      if (rule instanceof Constraint.Quota quota) {
        String group = quota.groupOf(item);
        if (group != null && quota.limitOf(group) == 0) {
          return true;
        }
      }
    }
    return false;
  }

  private static Limit limit(
      List<Item> items, Function<Item, @Nullable String> groupOf, ToDoubleFunction<String> most) {
    Map<String, Integer> numbers = new LinkedHashMap<>();
    int[] groups =
        items.stream()
            .map(groupOf)
            .mapToInt(
                name -> name == null ? FREE : numbers.computeIfAbsent(name, n -> numbers.size()))
            .toArray();
    return new Limit(groups, numbers.keySet().stream().mapToDouble(most).toArray());
  }

  double refund() {
    return refund;
  }

  /**
   * Raises the tolls of groups that were placed too often, and lowers the others.
   *
   * @param stepWorth what a step brings, which tolls are measured by
   */
  void improve(double[] plays, GradientStep stride, double stepWorth) {
    Arrays.fill(charged, 0);
    refund = 0;
    for (Limit limit : limits) {
      double[] placed = new double[limit.most.length];
      for (int item = 0; item < plays.length; item++) {
        if (limit.groupOfItem[item] != FREE) {
          placed[limit.groupOfItem[item]] += plays[item];
        }
      }
      for (int group = 0; group < placed.length; group++) {
        double excess = (placed[group] - limit.most[group]) / Math.max(1, limit.most[group]);
        limit.tolls[group] += stepWorth * stride.along(excess, limit.speeds, group);
        if (limit.tolls[group] <= 0) {
          limit.tolls[group] = 0;
          limit.speeds[group] = 0;
        }
        refund += limit.tolls[group] * limit.most[group];
      }
      for (int item = 0; item < plays.length; item++) {
        charged[item] += limit.groupOfItem[item] == FREE ? 0 : limit.tolls[limit.groupOfItem[item]];
      }
    }
  }
}
