package dev.setlist.utility.tracking;

import static java.util.Objects.requireNonNull;

import dev.setlist.model.Item;
import dev.setlist.model.Limits;
import dev.setlist.model.Utility;
import dev.setlist.spi.GainTracker;
import dev.setlist.spi.Gains;
import dev.setlist.utility.Modular;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Tracks a demand whose offer changes, because items that it wants arrive during the run. It works
 * for every utility, and recomputes the open gains after each placement.
 */
public final class ChangingTracker implements GainTracker {
  private final ServedItems served;
  private final boolean isModular;

  /** By position in the offer. Null where the item gains nothing. */
  private @Nullable Item[] items = {};

  private double[] gains = {};

  private final int[] openingIndexes;
  private Item[] openingItems;

  /**
   * @param indexes the catalog indexes of {@code opening}, the items that may be in the opening
   *     offer
   */
  public ChangingTracker(
      Utility utility, double weight, List<Item> servedSoFar, int[] indexes, Item[] opening) {
    served = new ServedItems(utility, weight, servedSoFar);
    isModular = utility instanceof Modular;
    openingIndexes = indexes;
    openingItems = opening;
  }

  @Override
  public Gains offer() {
    items = new Item[openingItems.length];
    gains = new double[items.length];
    int size = 0;
    for (int i = 0; i < openingItems.length; i++) {
      double gain = served.gain(openingItems[i]);
      if (gain > 0) {
        openingIndexes[size] = openingIndexes[i];
        set(size++, openingItems[i], gain);
      }
    }
    openingItems = new Item[0];
    return Gains.first(size, openingIndexes, gains.clone());
  }

  /**
   * Puts items at these positions of the offer, in place of any others, and returns their gains.
   */
  public Gains extend(int[] positions, Item[] offered) {
    double[] found = new double[positions.length];
    for (int i = 0; i < positions.length; i++) {
      if (positions[i] >= items.length) {
        items = Arrays.copyOf(items, Math.max(positions.length, 2 * positions[i] + 1));
        gains = Arrays.copyOf(gains, items.length);
      }
      found[i] = served.gain(offered[i]);
      set(positions[i], offered[i], found[i]);
    }
    return new Gains(positions, found);
  }

  @Override
  public Gains serve(int position) {
    served.add(requireNonNull(items[position]));
    items[position] = null;
    if (isModular) {
      return Gains.NONE;
    }
    IntArrayList changed = new IntArrayList();
    for (int other = 0; other < items.length; other++) {
      Item item = items[other];
      if (item != null) {
        double gain = served.gain(item);
        if (gain != gains[other]) {
          requireNoRise(item, gains[other], gain);
          set(other, item, gain);
          changed.add(other);
        }
      }
    }
    return new Gains(
        changed.toIntArray(), changed.intStream().mapToDouble(other -> gains[other]).toArray());
  }

  private void requireNoRise(Item item, double before, double gain) {
    if (gain > before + Limits.ROUNDING * (utility() + gain)) {
      throw new IllegalStateException(
          "the utility is not submodular: the gain of " + item + " rose");
    }
  }

  private void set(int position, Item item, double gain) {
    items[position] = gain > 0 ? item : null;
    gains[position] = gain;
  }

  @Override
  public double utility() {
    return served.utility();
  }
}
