package dev.setlist.policy.online;

import dev.setlist.spi.Gains;
import dev.setlist.spi.SavedState;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.function.IntPredicate;

/**
 * Each item's marginal gain, summed over the active demands, and which demands gain from it.
 *
 * <p>An offer costs time in proportion to its length, and a placement to the number of demands that
 * gain from it. Changes can be applied in any order with the same result. The unit of the
 * fixed-point sums follows the largest gain on offer, so it never depends on later arrivals. Not
 * thread-safe.
 */
public final class GainBoard {
  /** Stands for no item. */
  public static final int NONE = ItemHeap.NONE;

  // The unit moves no further than needed, so that a wide mix of weights does not keep rescaling.
  private static final int BITS_AFTER_GROWTH = 92;
  private static final int BITS_AFTER_DECLINE = 64;

  /** Receives each demand that gains from a placement. */
  @FunctionalInterface
  public interface Serving {
    /** The item at this position of the account's offer was placed, for this gain. */
    void serve(OpenOffer account, int position, double gain);
  }

  private final ExactSums sums = new ExactSums();
  private final ItemHeap heap = new ItemHeap();
  private final OffersByItem waiters = new OffersByItem();
  private final BitSet retired = new BitSet();
  private final IntArrayList stale = new IntArrayList();
  private boolean[] isStale = {};

  public GainBoard(int expectedItems) {
    grow(expectedItems);
  }

  /** Adds a demand's opening offer, and takes over its arrays. */
  public void open(OpenOffer account, Gains offer) {
    int[] items = offer.keys();
    double[] gains = offer.values();
    for (int position = 0; position < items.length; position++) {
      if (items[position] >= isStale.length) {
        grow(2 * items[position] + 1);
      }
      if (retired.get(items[position])) {
        gains[position] = 0;
      } else if (!sums.fits(gains[position])) {
        rescale(gains[position], BITS_AFTER_GROWTH);
      }
    }
    account.items = items;
    account.gains = gains;
    waiters.open(account);
    for (int position = 0; position < items.length; position++) {
      if (gains[position] > 0) {
        waiters.add(items[position], account, position);
        credit(items[position], gains[position], 1);
      }
    }
  }

  /** Applies the gains that fell after a placement. */
  public void update(OpenOffer account, Gains changes) {
    for (int change = 0; change < changes.keys().length; change++) {
      int position = changes.keys()[change];
      if (account.number >= 0 && account.gains[position] > 0) {
        credit(account.items[position], account.gains[position], -1);
        account.gains[position] = changes.values()[change];
        if (account.gains[position] > 0) {
          credit(account.items[position], account.gains[position], 1);
        }
      }
    }
  }

  /** Withdraws all that the demand still offers. An account that is not open is left alone. */
  public void close(OpenOffer account) {
    if (account.number < 0) {
      return;
    }
    creditAll(account, -1);
    waiters.close(account);
    account.items = Gains.NONE.keys();
    account.gains = Gains.NONE.values();
  }

  /** Places an item: every demand that gains from it is served, in order of arrival. */
  public void place(int item, Serving serving) {
    if (item < isStale.length) {
      sums.clear(item);
      markStale(item);
      waiters.serve(item, serving);
    }
  }

  /** Ignores all later offers for an item that was just placed. */
  public void retire(int item) {
    retired.set(item);
  }

  /** The allowed item of largest gain, first in the catalog among equals; or {@link #NONE}. */
  public int best(IntPredicate allowed) {
    refresh();
    return heap.first(allowed);
  }

  /** Up to {@code count} allowed items that gain, best first. */
  public int[] best(int count, IntPredicate allowed) {
    refresh();
    return heap.first(count, allowed);
  }

  public double gain(int item) {
    return item < isStale.length ? sums.gain(item) : 0;
  }

  /** The item's gain at each step from this one on, from the demands whose budgets last so long. */
  void gainsAhead(int item, long step, double[] gains) {
    Arrays.fill(gains, 0);
    waiters.visit(
        item,
        (account, position, gain) ->
            gains[(int) Math.min(gains.length, account.budgetEnd - step) - 1] += gain);
    for (int ahead = gains.length - 2; ahead >= 0; ahead--) {
      gains[ahead] += gains[ahead + 1];
    }
  }

  /** Saves the unit of the sums. After a restart the demands send their offers again. */
  public void save(SavedState memo) {
    memo.put("unitsPerGain", sums.unitsPerGain);
  }

  /** Call it on an empty board. */
  public void restore(SavedState memo) {
    sums.unitsPerGain = memo.number("unitsPerGain");
  }

  int accounts() {
    return waiters.accounts();
  }

  private void refresh() {
    sortStaleItems();
    if (heap.topKey() > 0 && ExactSums.isCoarse(heap.topKey())) {
      DoubleSummaryStatistics gains = new DoubleSummaryStatistics();
      waiters.forEachAccount(account -> Arrays.stream(account.gains).forEach(gains));
      rescale(gains.getMax(), BITS_AFTER_DECLINE);
      sortStaleItems();
    }
  }

  private void sortStaleItems() {
    for (int i = 0; i < stale.size(); i++) {
      int item = stale.getInt(i);
      isStale[item] = false;
      double units = sums.units(item);
      heap.set(item, units);
      if (units == 0) {
        waiters.clear(item);
      }
    }
    stale.clear();
  }

  private void rescale(double largestGain, int bits) {
    sums.reset(largestGain, bits);
    waiters.forEachAccount(account -> creditAll(account, 1));
  }

  private void creditAll(OpenOffer account, int sign) {
    for (int position = 0; position < account.items.length; position++) {
      if (account.gains[position] > 0) {
        credit(account.items[position], account.gains[position], sign);
      }
    }
  }

  private void credit(int item, double gain, int sign) {
    sums.add(item, gain, sign);
    markStale(item);
  }

  private void markStale(int item) {
    if (!isStale[item]) {
      isStale[item] = true;
      stale.add(item);
    }
  }

  private void grow(int items) {
    sums.grow(items);
    heap.grow(items);
    isStale = Arrays.copyOf(isStale, items);
    waiters.grow(items);
  }
}
