package dev.setlist.scenario.table;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * What a table of plays or a log holds.
 *
 * @param from the earliest time, or null if there is none that can be read
 */
public record Contents(long users, long items, @Nullable String from, @Nullable String until) {
  /** For example {@code 3 users, 4 items, from 2026-03-01T18:00:00Z to 2026-03-02T09:30:00Z}. */
  public String describe() {
    return String.format(Locale.ROOT, "%,d %s", users, users == 1 ? "user" : "users")
        + (items == 0
            ? ", no items"
            : String.format(Locale.ROOT, ", %,d %s", items, items == 1 ? "item" : "items"))
        + (from == null ? "" : ", from " + from + " to " + until);
  }
}
