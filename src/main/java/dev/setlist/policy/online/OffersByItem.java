package dev.setlist.policy.online;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The open offers, and for each item the offers that include it, in order of arrival.
 *
 * <p>An entry packs an offer's number, that number's generation, and a position in the offer.
 * Closing an offer only increments the generation; its stale entries are dropped when a list is
 * full. Lists of primitive numbers also cost the garbage collector nothing.
 */
final class OffersByItem {
  /** Enough for the limits on demands and items. */
  private static final int FIELD_BITS = 24;

  private static final int FIELD_MASK = (1 << FIELD_BITS) - 1;
  private static final int FIRST_LENGTH = 4;
  private static final long[] NO_ENTRIES = {0};

  /** By item. Element 0 of a list is how many entries follow it. */
  private long[][] lists = {};

  private @Nullable OpenOffer[] offers = new OpenOffer[16];
  private char[] generations = new char[16];
  private final IntArrayList freeNumbers = new IntArrayList();
  private int numbersUsed;

  @SuppressWarnings("UnusedVariable") // It keeps the compiler from dropping the reads.
  private long prefetched;

  void grow(int items) {
    int known = lists.length;
    lists = Arrays.copyOf(lists, items);
    Arrays.fill(lists, known, items, NO_ENTRIES);
  }

  void open(OpenOffer demand) {
    demand.number = freeNumbers.isEmpty() ? numbersUsed++ : freeNumbers.popInt();
    if (demand.number == offers.length) {
      offers = Arrays.copyOf(offers, 2 * offers.length);
      generations = Arrays.copyOf(generations, offers.length);
    }
    offers[demand.number] = demand;
    prefetch(demand.items);
  }

  /** The processor waits for all of these lists at once here, but one by one in {@link #add}. */
  private void prefetch(int[] items) {
    long sum = 0;
    for (int item : items) {
      sum += lists[item][(int) lists[item][0]];
    }
    prefetched = sum;
  }

  void close(OpenOffer demand) {
    offers[demand.number] = null;
    generations[demand.number]++;
    freeNumbers.add(demand.number);
    demand.number = -1;
  }

  int offers() {
    return numbersUsed - freeNumbers.size();
  }

  void forEachOffer(Consumer<OpenOffer> action) {
    Arrays.stream(offers, 0, numbersUsed).filter(Objects::nonNull).forEach(action);
  }

  /**
   * @param standing how many of the item's entries still gain
   */
  void add(int item, OpenOffer demand, int position, int standing) {
    long[] list = lists[item];
    if (list[0] == list.length - 1) {
      list = list == NO_ENTRIES ? new long[FIRST_LENGTH] : withRoom(list, standing);
      lists[item] = list;
    }
    long owner = (long) generations[demand.number] << FIELD_BITS | demand.number;
    list[(int) ++list[0]] = owner << FIELD_BITS | position;
  }

  /** Empties the item's list. Call it when no demand gains from the item. */
  void clear(int item) {
    long[] list = lists[item];
    if (list.length == FIRST_LENGTH) {
      list[0] = 0;
    } else {
      lists[item] = NO_ENTRIES;
    }
  }

  /** Hands each standing gain for the item to {@code serving}, and sets it to 0. */
  void serve(int item, GainBoard.Serving serving) {
    visit(
        item,
        (demand, position, gain) -> {
          demand.gains[position] = 0;
          serving.serve(demand, position, gain);
        });
    clear(item);
  }

  /** Hands each standing gain for the item to {@code visitor}, in order of arrival. */
  void visit(int item, GainBoard.Serving visitor) {
    // After a restart, a policy may remember an item that no active demand has offered a gain for.
    long[] list = item < lists.length ? lists[item] : NO_ENTRIES;
    for (int i = 1; i <= list[0]; i++) {
      OpenOffer demand = isCurrent(list[i]) ? offers[numberIn(list[i])] : null;
      int position = (int) list[i] & FIELD_MASK;
      // Generations wrap around, so a very old entry is checked against the offer too.
      if (demand != null && position < demand.items.length && demand.items[position] == item) {
        double gain = demand.gains[position];
        if (gain > 0) {
          visitor.serve(demand, position, gain);
        }
      }
    }
  }

  /** Finding the stale entries is slow, so it waits until they may be half of the list. */
  private long[] withRoom(long[] list, int standing) {
    if (2 * standing < list.length) {
      int kept = 0;
      for (int i = 1; i < list.length; i++) {
        if (isCurrent(list[i])) {
          list[++kept] = list[i];
        }
      }
      list[0] = kept;
    }
    return 2 * list[0] < list.length ? list : Arrays.copyOf(list, 2 * list.length);
  }

  private boolean isCurrent(long entry) {
    return entry >>> (2 * FIELD_BITS) == generations[numberIn(entry)];
  }

  private static int numberIn(long entry) {
    return (int) (entry >>> FIELD_BITS) & FIELD_MASK;
  }
}
