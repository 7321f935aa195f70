package dev.setlist.policy.online;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.IntPredicate;
import java.util.function.IntToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * The items with a positive key, largest first and by catalog order among equals. Items that gain
 * nothing take no room, so the cost of a change follows the audience and not the catalog.
 */
final class ItemHeap {
  static final int NONE = -1;

  private int[] items = new int[16];
  private double[] keys = new double[16];
  private int size;

  /** Each item's place in the heap, whose root is at 1; 0 for an item that is not in it. */
  private int[] places = {};

  private @Nullable IntToLongFunction numbers;

  /** An item's number must not change while it is in the heap. */
  void breakTiesBy(IntToLongFunction itemNumbers) {
    numbers = itemNumbers;
  }

  void grow(int itemCount) {
    places = Arrays.copyOf(places, itemCount);
  }

  /** Sets an item's key. 0 takes it out. */
  void set(int item, double key) {
    int place = places[item];
    if (key > 0) {
      settle(place > 0 ? place : append(), item, key);
    } else if (place > 0) {
      places[item] = 0;
      int last = size--;
      if (place != last) {
        settle(place, items[last], keys[last]);
      }
    }
  }

  /** The item with the largest key, or {@link #NONE}. */
  int top() {
    return size == 0 ? NONE : items[1];
  }

  /** The first item that passes the test, or {@link #NONE}. */
  int first(IntPredicate test) {
    int place = search(1, 0, test);
    return place == 0 ? NONE : items[place];
  }

  /** The first {@code count} items that pass the test, in order. */
  int[] first(int count, IntPredicate test) {
    IntArrayList found = new IntArrayList();
    Queue<Integer> frontier =
        new PriorityQueue<>((a, b) -> a.equals(b) ? 0 : precedes(items[a], keys[a], b) ? -1 : 1);
    if (size > 0) {
      frontier.add(1);
    }
    while (found.size() < count && !frontier.isEmpty()) {
      int place = frontier.remove();
      if (test.test(items[place])) {
        found.add(items[place]);
      }
      for (int child = 2 * place; child <= Math.min(size, 2 * place + 1); child++) {
        frontier.add(child);
      }
    }
    return found.toIntArray();
  }

  private int search(int place, int best, IntPredicate test) {
    if (place > size || (best > 0 && !precedes(items[place], keys[place], best))) {
      return best;
    }
    if (test.test(items[place])) {
      return place;
    }
    return search(2 * place + 1, search(2 * place, best, test), test);
  }

  private int append() {
    if (++size == items.length) {
      items = Arrays.copyOf(items, 2 * size);
      keys = Arrays.copyOf(keys, 2 * size);
    }
    return size;
  }

  private void settle(int from, int item, double key) {
    int place = from;
    while (place > 1 && precedes(item, key, place / 2)) {
      put(place, items[place / 2], keys[place / 2]);
      place /= 2;
    }
    boolean rose = place != from;
    while (!rose && 2 * place <= size) {
      int child = 2 * place;
      if (child < size && precedes(items[child + 1], keys[child + 1], child)) {
        child++;
      }
      if (precedes(item, key, child)) {
        break;
      }
      put(place, items[child], keys[child]);
      place = child;
    }
    put(place, item, key);
  }

  private boolean precedes(int item, double key, int place) {
    return key > keys[place] || (key == keys[place] && isEarlier(item, items[place]));
  }

  private boolean isEarlier(int item, int other) {
    return numbers == null ? item < other : numbers.applyAsLong(item) < numbers.applyAsLong(other);
  }

  private void put(int place, int item, double key) {
    items[place] = item;
    keys[place] = key;
    places[item] = place;
  }
}
