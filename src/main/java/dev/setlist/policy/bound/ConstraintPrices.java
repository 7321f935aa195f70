package dev.setlist.policy.bound;

import dev.setlist.constraint.ConstraintTypes;
import dev.setlist.model.Item;
import dev.setlist.model.Model;
import dev.setlist.model.Scenario;
import dev.setlist.spi.ConstraintType;
import dev.setlist.spi.GroupLimit;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * The Lagrange multipliers of the limits on how often items are placed. Each placement is charged
 * the prices of its limits. A feasible sequence is charged no more than the {@link #allowance}, so
 * subtracting the charges and adding the allowance keeps a bound valid.
 */
final class ConstraintPrices {
  private static final int FREE = -1;

  /**
   * Once the window prices have this many cells, further groups get only a price for their total.
   */
  private static final int MAX_CELLS = 4_000_000;

  /** Window prices nearly imply the total's, so it moves this much slower, or both overshoot. */
  private static final double TOTAL_BESIDE_WINDOWS = 0.1;

  /** One limit, with its groups numbered. */
  private static final class Limit {
    final GroupLimit rule;
    final Object2IntOpenHashMap<String> groups = new Object2IntOpenHashMap<>();
    final int[] groupOfItem;
    final int[] max;
    final double[] prices;
    final float[] speeds;
    final int cellSteps;

    /** Null until the group is placed often enough to overfill a window. */
    final @Nullable WindowPrices[] windows;

    Limit(GroupLimit rule, List<Item> items, IntPredicate counted) {
      this.rule = rule;
      groups.defaultReturnValue(FREE);
      groupOfItem = new int[items.size()];
      IntArrayList limits = new IntArrayList();
      for (int item = 0; item < groupOfItem.length; item++) {
        String name = counted.test(item) ? rule.groupOf(items.get(item)) : null;
        if (name != null && groups.putIfAbsent(name, limits.size()) == FREE) {
          limits.add(rule.limitOf(name));
        }
        groupOfItem[item] = name == null ? FREE : groups.getInt(name);
      }
      max = limits.toIntArray();
      prices = new double[max.length];
      speeds = new float[max.length];
      cellSteps = WindowPrices.cellSteps(rule.window());
      windows = new WindowPrices[rule.window() > 1 ? max.length : 0];
    }

    @Nullable WindowPrices windowsOf(int item) {
      return groupOfItem[item] == FREE ? null : windows[groupOfItem[item]];
    }
  }

  private final List<Limit> limits = new ArrayList<>();
  private final Limit[] windowed;
  private final long steps;

  /** By item: the charge at any step, which is infinite under a limit of 0. */
  private final double[] charges;

  /** By item, then by windowed limit: the charges by cell of the item's group, if it has any. */
  private final double[] @Nullable [] windowCharges;

  /** By windowed limit: the cell of the current step. */
  private final int[] currentCells;

  // The steps that are in the same cells as the current one.
  private int sameFrom;
  private long sameUntil;

  private int cells;
  private double allowance;

  /**
   * @param steps the length of the sequence
   */
  ConstraintPrices(Scenario scenario, List<Item> items, StartTimes starts, long steps) {
    this.steps = steps;
    charges = new double[items.size()];
    List<GroupLimit> rules =
        new ArrayList<>(ConstraintTypes.ask(scenario.allConstraints(), ConstraintType::groupLimit));
    if (!scenario.repeats()) {
      rules.add(new GroupLimit.EachItemOnce(0));
    }
    BitSet counted = counted(scenario, items, starts);
    rules.forEach(rule -> limits.add(new Limit(rule, items, counted::get)));
    windowed = limits.stream().filter(limit -> limit.windows.length > 0).toArray(Limit[]::new);
    windowCharges = new double[items.size() * windowed.length][];
    currentCells = new int[windowed.length];
    updateCharges();
  }

  /**
   * The items that the limits apply to. When demands arrive, an id that comes again is a new item,
   * so only its first occurrence is limited.
   */
  private static BitSet counted(Scenario scenario, List<Item> items, StartTimes starts) {
    BitSet counted = new BitSet();
    Set<Item> seen = new HashSet<>();
    for (int item = 0; item < items.size(); item++) {
      boolean first = scenario.model() == Model.ITEM_ARRIVING || seen.add(items.get(item));
      counted.set(item, first && starts.isCounted(item));
    }
    return counted;
  }

  boolean hasWindows() {
    return windowed.length > 0;
  }

  double allowance() {
    return allowance;
  }

  /** How many numbers the window prices hold. */
  int cells() {
    return cells;
  }

  /** The charge that does not depend on the step. */
  double charge(int item) {
    return charges[item];
  }

  /** The charge of any item in a ranking, including items not passed to the constructor. */
  double charge(Item item) {
    double charge = 0;
    for (Limit limit : limits) {
      String name = limit.rule.groupOf(item);
      if (name != null && limit.rule.limitOf(name) == 0) {
        return Double.POSITIVE_INFINITY;
      }
      int group = name == null ? FREE : limit.groups.getInt(name);
      charge += group == FREE ? 0 : limit.prices[group];
    }
    return charge;
  }

  /** Sets the current step, and returns whether the window charges may differ from the last's. */
  boolean moveTo(int step) {
    if (sameFrom <= step && step < sameUntil) {
      return false;
    }
    sameFrom = 0;
    sameUntil = Long.MAX_VALUE;
    for (int limit = 0; limit < windowed.length; limit++) {
      int length = windowed[limit].cellSteps;
      currentCells[limit] = step / length;
      sameFrom = Math.max(sameFrom, currentCells[limit] * length);
      sameUntil = Math.min(sameUntil, (currentCells[limit] + 1L) * length);
    }
    return true;
  }

  /** The first step that has the same window charges as the current one. */
  int sameFrom() {
    return sameFrom;
  }

  /** The item's further charge at the current step. */
  double windowCharge(int item) {
    double charge = 0;
    for (int limit = 0; limit < currentCells.length; limit++) {
      double[] byCell = windowCharges[item * currentCells.length + limit];
      charge += byCell == null ? 0 : byCell[currentCells[limit]];
    }
    return charge;
  }

  void addPlays(int item, int step, double count) {
    for (Limit limit : windowed) {
      WindowPrices windows = limit.windowsOf(item);
      if (windows != null) {
        windows.addPlays(step, count);
      }
    }
  }

  /**
   * Raises the prices of the limits that were exceeded, and lowers the others.
   *
   * @param plays by item
   * @param pickWorth the mean worth of a pick, which sets the scale of the prices
   * @param byStep whether {@link #addPlays} was called for each step, which window prices need
   */
  void improve(double[] plays, GradientStep step, double pickWorth, boolean byStep) {
    allowance = 0;
    for (Limit limit : limits) {
      double[] placed = new double[limit.max.length];
      for (int item = 0; item < plays.length; item++) {
        if (limit.groupOfItem[item] != FREE) {
          placed[limit.groupOfItem[item]] += plays[item];
        }
      }
      int window = limit.rule.window();
      double windows = window == 0 ? 1 : Math.ceil((double) steps / window);
      for (int group = 0; group < placed.length; group++) {
        double total = windows * limit.max[group];
        double excess = (placed[group] - total) / Math.max(1, total);
        boolean hasWindows = limit.windows.length > 0 && limit.windows[group] != null;
        double scale = hasWindows ? TOTAL_BESIDE_WINDOWS * pickWorth : pickWorth;
        limit.prices[group] = step.price(limit.prices[group], excess, scale, limit.speeds, group);
        allowance += limit.prices[group] * total;
      }
      if (byStep) {
        improveWindows(limit, placed, step.forWindows(), pickWorth);
      }
    }
    updateCharges();
  }

  private void improveWindows(Limit limit, double[] placed, GradientStep step, double pickWorth) {
    int window = limit.rule.window();
    for (int group = 0; group < limit.windows.length; group++) {
      WindowPrices windows = limit.windows[group];
      if (windows != null) {
        allowance += windows.improve(step, pickWorth);
      } else if (placed[group] > limit.max[group] && cells < MAX_CELLS) {
        WindowPrices added =
            new WindowPrices(limit.max[group], window, limit.cellSteps, (int) steps);
        limit.windows[group] = added;
        cells += added.cells();
      }
    }
  }

  private void updateCharges() {
    Arrays.fill(charges, 0);
    for (Limit limit : limits) {
      for (int item = 0; item < charges.length; item++) {
        int group = limit.groupOfItem[item];
        if (group != FREE) {
          charges[item] += limit.max[group] == 0 ? Double.POSITIVE_INFINITY : limit.prices[group];
        }
      }
    }
    for (int item = 0; item < charges.length; item++) {
      for (int limit = 0; limit < windowed.length; limit++) {
        WindowPrices windows = windowed[limit].windowsOf(item);
        windowCharges[item * windowed.length + limit] = windows == null ? null : windows.charges();
      }
    }
  }
}
