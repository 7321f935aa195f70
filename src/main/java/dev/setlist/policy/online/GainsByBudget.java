package dev.setlist.policy.online;

import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.longs.LongArrays;
import it.unimi.dsi.fastutil.objects.ObjectArrays;
import org.jspecify.annotations.Nullable;

/**
 * Sums an item's gains by how long their demands' budgets last.
 *
 * <p>A plan asks about nearly the same items at each step, and a crowd's offers do not fit the
 * processor's cache. So the gains for those items are copied side by side. A copy follows arrivals
 * and departures, and any other change drops it. It keeps the board's order, so the sums are the
 * same to the last bit whenever the copy was made.
 */
final class GainsByBudget {
  /** An entry is an offer's serial and number, the end of its budget, and the bits of its gain. */
  private static final int WORDS = 3;

  /** A copy that nobody reads is dropped once it has doubled, and grown by this many words. */
  private static final int SPARE_WORDS = 8 * WORDS;

  private static final class Copy {
    long[] words = {};
    int size;
    int sizeWhenRead;
  }

  private final OffersByItem byItem;
  private @Nullable Copy[] copies = {};

  /** By number of an offer. It changes when the offer closes, since the number is used again. */
  private int[] serials = {};

  GainsByBudget(OffersByItem byItem) {
    this.byItem = byItem;
  }

  /** Call it once the offer has its number and its gains. */
  void open(OpenOffer demand) {
    for (int position = 0; copies.length > 0 && position < demand.items.length; position++) {
      int item = demand.items[position];
      Copy copy = item < copies.length ? copies[item] : null;
      if (copy != null && copy.size > 2L * copy.sizeWhenRead + SPARE_WORDS) {
        drop(item);
      } else if (copy != null && demand.gains[position] > 0) {
        append(copy, demand, demand.gains[position]);
      }
    }
  }

  /** Call it while the offer still has its number. */
  void close(OpenOffer demand) {
    if (demand.number < serials.length) {
      serials[demand.number]++;
    }
  }

  /** Call it when an open offer's gain for the item changes. */
  void drop(int item) {
    if (item < copies.length) {
      copies[item] = null;
    }
  }

  /** See {@link StandingGains#addByBudget}. */
  void add(int item, long step, double[] sums) {
    Copy copy = copyOf(item);
    long[] words = copy.words;
    int kept = 0;
    for (int at = 0; at < copy.size; at += WORDS) {
      long owner = words[at];
      long budgetEnd = words[at + 1];
      long gain = words[at + 2];
      if (serials[(int) owner] == (int) (owner >> Integer.SIZE)) {
        sums[StandingGains.lastStep(budgetEnd, step, sums)] += Double.longBitsToDouble(gain);
        words[kept++] = owner;
        words[kept++] = budgetEnd;
        words[kept++] = gain;
      }
    }
    copy.size = kept;
    copy.sizeWhenRead = kept;
  }

  private Copy copyOf(int item) {
    copies = ObjectArrays.grow(copies, item + 1);
    Copy known = copies[item];
    if (known != null) {
      return known;
    }
    Copy copy = new Copy();
    byItem.visit(item, (demand, position, gain) -> append(copy, demand, gain));
    copies[item] = copy;
    return copy;
  }

  private void append(Copy copy, OpenOffer demand, double gain) {
    if (demand.number >= serials.length) {
      serials = IntArrays.grow(serials, demand.number + 1);
    }
    if (copy.size + WORDS > copy.words.length) {
      copy.words = LongArrays.grow(copy.words, copy.size + SPARE_WORDS);
    }
    copy.words[copy.size++] = (long) serials[demand.number] << Integer.SIZE | demand.number;
    copy.words[copy.size++] = demand.budgetEnd;
    copy.words[copy.size++] = Double.doubleToRawLongBits(gain);
  }
}
