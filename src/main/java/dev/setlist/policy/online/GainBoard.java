package dev.setlist.policy.online;

import dev.setlist.spi.Gains;
import dev.setlist.spi.SavedState;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.function.IntPredicate;
import java.util.function.IntToLongFunction;

/**
 * Each item's marginal gain, summed over the active demands, and which demands gain from it.
 *
 * <p>An offer costs time in proportion to its length, and a placement to the number of demands that
 * gain from it. Changes can be applied in any order with the same result. The unit of the
 * fixed-point sums follows the largest gain on offer, so it never depends on later arrivals. Not
 * thread-safe.
 */
public final class GainBoard extends StandingGains {
  /** Stands for no item. */
  public static final int NONE = ItemHeap.NONE;

  // The unit moves no further than needed, so that a wide mix of weights does not keep rescaling.
  private static final int BITS_AFTER_GROWTH = 92;
  private static final int BITS_AFTER_DECLINE = 64;

  /** Receives each demand that gains from a placement. */
  @FunctionalInterface
  public interface Serving {
    /** The item at this position of the offer was placed, for this gain. */
    void serve(OpenOffer demand, int position, double gain);
  }

  private final ExactSums sums = new ExactSums();
  private final ItemHeap heap = new ItemHeap();
  private final OffersByItem byItem = new OffersByItem();
  private final GainsByBudget byBudget = new GainsByBudget(byItem);
  private final Waits waits = new Waits();
  private final BitSet retired = new BitSet();

  /** The items whose sum has changed since the heap last had it. */
  private final BitSet stale = new BitSet();

  private int capacity;

  /** By item. An item beyond the end lasts one step. */
  private int[] durations = {};

  public GainBoard(int expectedItems) {
    grow(expectedItems);
  }

  /** Adds a demand's opening offer, and takes over its arrays. */
  public void open(OpenOffer demand, Gains offer) {
    int[] items = offer.keys();
    double[] gains = offer.values();
    for (int position = 0; position < items.length; position++) {
      if (items[position] >= capacity) {
        grow(2 * items[position] + 1);
      }
      if (retired.get(items[position])) {
        gains[position] = 0;
      } else if (!sums.fits(gains[position])) {
        rescale(gains[position], BITS_AFTER_GROWTH);
      }
    }
    demand.items = items;
    demand.gains = gains;
    byItem.open(demand);
    byBudget.open(demand);
    waits.open(demand);
    for (int position = 0; position < items.length; position++) {
      if (gains[position] > 0) {
        byItem.add(items[position], demand, position, sums.terms(items[position]));
        credit(items[position], gains[position], 1);
      }
    }
  }

  /** Sets the gains at these positions of an open offer. They may be new. */
  public void extend(OpenOffer demand, Gains gains) {
    for (int i = 0; i < gains.keys().length; i++) {
      int position = gains.keys()[i];
      int item = demand.items[position];
      double gain = gains.values()[i];
      if (item >= capacity) {
        grow(2 * item + 1);
      }
      if (!sums.fits(gain)) {
        rescale(gain, BITS_AFTER_GROWTH);
      }
      if (demand.gains[position] > 0) {
        credit(item, demand.gains[position], -1);
      } else if (gain > 0) {
        byItem.add(item, demand, position, sums.terms(item));
      }
      demand.gains[position] = gain;
      byBudget.drop(item);
      if (gain > 0) {
        credit(item, gain, 1);
      }
    }
  }

  /** Applies the gains that fell after a placement. */
  public void update(OpenOffer demand, Gains changes) {
    for (int change = 0; change < changes.keys().length; change++) {
      int position = changes.keys()[change];
      if (demand.number >= 0 && demand.gains[position] > 0) {
        credit(demand.items[position], demand.gains[position], -1);
        demand.gains[position] = changes.values()[change];
        byBudget.drop(demand.items[position]);
        if (demand.gains[position] > 0) {
          credit(demand.items[position], demand.gains[position], 1);
        }
      }
    }
  }

  /** Withdraws all that the demand still offers. An offer that is not open is left alone. */
  public void close(OpenOffer demand) {
    if (demand.number < 0) {
      return;
    }
    creditAll(demand, -1);
    waits.close(demand);
    byBudget.close(demand);
    byItem.close(demand);
    demand.items = Gains.NONE.keys();
    demand.gains = Gains.NONE.values();
  }

  /** Places an item: every demand that gains from it is served, in order of arrival. */
  public void place(int item, Serving serving) {
    if (item < capacity) {
      sums.clear(item);
      stale.set(item);
      byBudget.drop(item);
      byItem.serve(item, serving);
    }
  }

  /** Ignores all later offers for an item that was just placed. */
  public void retire(int item) {
    retired.set(item);
  }

  /**
   * Takes offers for an item that becomes available. It is ranked by its gain for each step that it
   * fills.
   */
  public void add(int item, int duration) {
    retired.clear(item);
    if (duration > 1 && item >= durations.length) {
      int known = durations.length;
      durations = IntArrays.grow(durations, item + 1);
      Arrays.fill(durations, known, durations.length, 1);
    }
    if (item < durations.length) {
      durations[item] = duration;
    }
  }

  /**
   * Withdraws all gains for an item that is no longer available, and ignores later offers for it.
   */
  public void remove(int item) {
    place(item, (demand, position, gain) -> {});
    if (item < capacity) {
      heap.set(item, 0);
    }
    retire(item);
  }

  /** Among equal gains, the item with the lowest number is best. By default that is its index. */
  void breakTiesBy(IntToLongFunction numbers) {
    heap.breakTiesBy(numbers);
  }

  /**
   * The allowed item of largest gain a step, first in the catalog among equals; or {@link #NONE}.
   */
  @Override
  public int best(IntPredicate allowed) {
    refresh();
    return heap.first(allowed);
  }

  /** Up to {@code count} allowed items that gain, best first. */
  @Override
  public int[] best(int count, IntPredicate allowed) {
    refresh();
    return heap.first(count, allowed);
  }

  @Override
  public double gain(int item) {
    return item < capacity ? sums.gain(item) : 0;
  }

  /** Saves the unit of the sums. After a restart the demands send their offers again. */
  public void save(SavedState saved) {
    saved.put("unitsPerGain", sums.unitsPerGain);
  }

  /** Call it on an empty board. */
  public void restore(SavedState saved) {
    sums.unitsPerGain = saved.number("unitsPerGain");
  }

  @Override
  double served(int item) {
    int[] served = {0};
    visit(item, (demand, position, gain) -> served[0]++);
    return served[0];
  }

  /** Hands each standing gain for the item to the visitor, in order of arrival. */
  @Override
  void visit(int item, Serving visitor) {
    byItem.visit(item, visitor);
  }

  @Override
  void addByBudget(int item, long step, double[] sumsByStep) {
    byBudget.add(item, step, sumsByStep);
  }

  /** Visits the open offers, in no fixed order. */
  void forEachWait(Waits.Visitor visitor) {
    waits.forEach(visitor);
  }

  int offers() {
    return byItem.offers();
  }

  private void refresh() {
    sortStaleItems();
    int top = heap.top();
    if (top != NONE && ExactSums.isCoarse(sums.units(top))) {
      DoubleSummaryStatistics gains = new DoubleSummaryStatistics();
      byItem.forEachOffer(demand -> Arrays.stream(demand.gains).forEach(gains));
      // A long item ranks low, but its gain may leave no room for a finer unit.
      if (ExactSums.isCoarse(gains.getMax() * sums.unitsPerGain)) {
        rescale(gains.getMax(), BITS_AFTER_DECLINE);
        sortStaleItems();
      }
    }
  }

  private void sortStaleItems() {
    for (int item = stale.nextSetBit(0); item >= 0; item = stale.nextSetBit(item + 1)) {
      double units = sums.units(item);
      heap.set(item, item < durations.length ? units / durations[item] : units);
      if (units == 0) {
        byItem.clear(item);
      }
    }
    stale.clear();
  }

  private void rescale(double largestGain, int bits) {
    sums.reset(largestGain, bits);
    byItem.forEachOffer(demand -> creditAll(demand, 1));
  }

  private void creditAll(OpenOffer demand, int sign) {
    for (int position = 0; position < demand.items.length; position++) {
      if (demand.gains[position] > 0) {
        credit(demand.items[position], demand.gains[position], sign);
      }
    }
  }

  private void credit(int item, double gain, int sign) {
    sums.add(item, gain, sign);
    stale.set(item);
  }

  private void grow(int items) {
    sums.grow(items);
    heap.grow(items);
    capacity = items;
    byItem.grow(items);
  }
}
