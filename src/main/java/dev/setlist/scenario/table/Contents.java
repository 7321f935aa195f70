package dev.setlist.scenario.table;

import dev.setlist.spi.Phrases;
import org.jspecify.annotations.Nullable;

/**
 * What a table of plays or a log holds.
 *
 * @param from the earliest time, or null if there is none that can be read
 */
public record Contents(long users, long items, @Nullable String from, @Nullable String until) {
  /** For example {@code 3 users, 4 items, from 2026-03-01T18:00:00Z to 2026-03-02T09:30:00Z}. */
  public String describe() {
    return counted(users, "user")
        + ", "
        + (items == 0 ? "no items" : counted(items, "item"))
        + (from == null ? "" : ", from " + from + " to " + until);
  }

  static String counted(long count, String noun) {
    return Phrases.format("%,d %s", count, count == 1 ? noun : noun + "s");
  }
}
