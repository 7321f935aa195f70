package dev.setlist.scenario;

import it.unimi.dsi.fastutil.HashCommon;
import org.jspecify.annotations.Nullable;

/**
 * Lets the demands of a stream share the ids that they name, in a fixed amount of memory. Any
 * thread may call it: a race only loses an entry.
 */
final class RecentIds {
  private static final int LONGEST_KEPT = 64;
  private static final @Nullable String[] KEPT = new String[1 << 16];

  private RecentIds() {}

  /** An equal string. */
  static String share(String id) {
    if (id.length() > LONGEST_KEPT) {
      return id;
    }
    int place = HashCommon.mix(id.hashCode()) & (KEPT.length - 1);
    String kept = KEPT[place];
    if (kept != null && kept.equals(id)) {
      return kept;
    }
    KEPT[place] = id;
    return id;
  }
}
