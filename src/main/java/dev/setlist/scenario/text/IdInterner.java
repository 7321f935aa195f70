package dev.setlist.scenario.text;

import it.unimi.dsi.fastutil.HashCommon;
import org.jspecify.annotations.Nullable;

/**
 * Lets parsed values share the ids that they repeat, in a fixed amount of memory. A shared string
 * is hashed once, and equals itself at once. Any thread may call it: a race only loses an entry.
 */
public final class IdInterner {
  private static final int LONGEST_KEPT = 64;

  /** Each id has two places, so that two that collide do not keep driving each other out. */
  private static final @Nullable String[] KEPT = new String[1 << 17];

  /** The hashes of texts that were seen and not kept. */
  private static final int[] SEEN = new int[KEPT.length / 2];

  private IdInterner() {}

  /** An equal string. */
  public static String share(String id) {
    if (id.length() > LONGEST_KEPT) {
      return id;
    }
    int place = placeOf(id.hashCode());
    for (int way = place; way < place + 2; way++) {
      String kept = KEPT[way];
      if (kept != null && kept.equals(id)) {
        return kept;
      }
    }
    KEPT[place + 1] = KEPT[place];
    KEPT[place] = id;
    return id;
  }

  /** These characters as a string. It is kept from its second use, since many texts have none. */
  static String share(char[] chars, int start, int length) {
    if (length > LONGEST_KEPT) {
      return new String(chars, start, length);
    }
    int hash = 0;
    for (int i = start; i < start + length; i++) {
      hash = 31 * hash + chars[i];
    }
    int place = placeOf(hash);
    for (int way = place; way < place + 2; way++) {
      String kept = KEPT[way];
      if (kept != null && kept.hashCode() == hash && matches(kept, chars, start, length)) {
        return kept;
      }
    }
    String text = new String(chars, start, length);
    boolean wasSeen = SEEN[place / 2] == hash;
    SEEN[place / 2] = hash;
    return wasSeen ? share(text) : text;
  }

  private static int placeOf(int hash) {
    return HashCommon.mix(hash) & (KEPT.length - 2);
  }

  private static boolean matches(String text, char[] chars, int start, int length) {
    if (text.length() != length) {
      return false;
    }
    int differences = 0;
    for (int i = 0; i < length; i++) {
      differences |= text.charAt(i) ^ chars[start + i];
    }
    return differences == 0;
  }
}
