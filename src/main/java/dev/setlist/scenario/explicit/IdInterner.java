package dev.setlist.scenario.explicit;

import it.unimi.dsi.fastutil.HashCommon;
import org.jspecify.annotations.Nullable;

/**
 * Lets the demands of a stream share the ids that they name, in a fixed amount of memory. Any
 * thread may call it: a race only loses an entry.
 */
final class IdInterner {
  private static final int LONGEST_KEPT = 64;
  private static final @Nullable String[] KEPT = new String[1 << 17];

  private IdInterner() {}

  /** An equal string. */
  static String share(String id) {
    if (id.length() > LONGEST_KEPT) {
      return id;
    }
    // Each id has two places, so that two that collide do not keep driving each other out.
    int place = HashCommon.mix(id.hashCode()) & (KEPT.length - 2);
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
}
