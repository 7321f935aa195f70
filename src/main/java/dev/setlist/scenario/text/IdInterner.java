package dev.setlist.scenario.text;

import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.chars.CharArrays;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;

/**
 * Lets items and demands share the ids that they name, in a fixed amount of memory. A shared id is
 * not allocated or hashed again. All threads use one table, where a race only loses an entry. An
 * instance collects one list at a time, on one thread.
 */
public final class IdInterner {
  private static final int LONGEST_KEPT = 64;

  /** Ids that never come again would otherwise drive out the others, and outlive a collection. */
  private static final int MISSES_PER_ENTRY = 16;

  private static final String[] KEPT = new String[1 << 17];

  static {
    Arrays.fill(KEPT, "");
  }

  private char[] chars = CharArrays.EMPTY_ARRAY;
  private int[] hashes = IntArrays.EMPTY_ARRAY;

  /** Where each id starts in {@link #chars}, and then where the last one ends. */
  private int[] starts = {0};

  private int size;

  IdInterner() {}

  /** An equal string. */
  public static String share(String id) {
    if (id.length() > LONGEST_KEPT) {
      return id;
    }
    int place = placeOf(id.hashCode());
    for (int way = place; way < place + 2; way++) {
      String kept = KEPT[way];
      if (kept.equals(id)) {
        return kept;
      }
    }
    KEPT[place + 1] = KEPT[place];
    KEPT[place] = id;
    return id;
  }

  /** Each id has two places, so that two that collide do not keep driving each other out. */
  private static int placeOf(int hash) {
    return HashCommon.mix(hash) & (KEPT.length - 2);
  }

  void startList() {
    size = 0;
  }

  /** Adds an id to the list. */
  void add(char[] text, int offset, int length) {
    int start = starts[size];
    chars = CharArrays.grow(chars, start + length);
    hashes = IntArrays.grow(hashes, size + 1);
    starts = IntArrays.grow(starts, size + 2);
    int hash = 0;
    for (int i = 0; i < length; i++) {
      chars[start + i] = text[offset + i];
      hash = 31 * hash + text[offset + i];
    }
    hashes[size] = hash;
    starts[++size] = start + length;
  }

  /** Returns the list. The ids that have come often are shared. */
  List<String> toList() {
    String[] ids = new String[size];
    // This loop has no branch, so the processor waits for all of these strings at once.
    for (int i = 0; i < size; i++) {
      int place = placeOf(hashes[i]);
      int way = Integer.signum(KEPT[place].hashCode() ^ hashes[i]) & 1;
      ids[i] = KEPT[place + way];
    }
    for (int i = 0; i < size; i++) {
      if (!matches(ids[i], starts[i], starts[i + 1])) {
        String id = new String(chars, starts[i], starts[i + 1] - starts[i]);
        ids[i] = ThreadLocalRandom.current().nextInt(MISSES_PER_ENTRY) == 0 ? share(id) : id;
      }
    }
    return List.of(ids);
  }

  private boolean matches(String kept, int start, int end) {
    if (kept.length() != end - start) {
      return false;
    }
    int difference = 0;
    for (int i = start; i < end; i++) {
      difference |= kept.charAt(i - start) ^ chars[i];
    }
    return difference == 0;
  }
}
