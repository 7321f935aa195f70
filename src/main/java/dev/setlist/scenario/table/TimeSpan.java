package dev.setlist.scenario.table;

import dev.setlist.spi.Phrases;
import it.unimi.dsi.fastutil.ints.Int2LongOpenHashMap;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The earliest and latest time in a table, and how its rows spread over the years. */
final class TimeSpan {
  private static final long YEAR_MICROS = 31_556_952_000_000L;

  /** Each year's number of rows, by the years since 1970. */
  private final Int2LongOpenHashMap rowsByYear = new Int2LongOpenHashMap();

  private long first = Long.MAX_VALUE;
  private long last = Long.MIN_VALUE;
  private long firstLine;
  private long lastLine;

  void add(long start, long end, long line) {
    firstLine = start < first ? line : firstLine;
    lastLine = end > last ? line : lastLine;
    first = Math.min(first, start);
    last = Math.max(last, end);
    rowsByYear.addTo((int) Math.floorDiv(end, YEAR_MICROS), 1);
  }

  Contents contents(long users, long items, @Nullable EventTimes times) {
    return times == null || first > last
        ? new Contents(users, items, null, null)
        : new Contents(users, items, times.format(first), times.format(last));
  }

  /** Says so if a few rows lie further from the others than those span, and five years or more. */
  Optional<String> stray(EventTimes times) {
    int[] years = rowsByYear.keySet().intStream().sorted().toArray();
    long all = rowsByYear.values().longStream().sum();
    long before = 0;
    for (int i = 1; i < years.length && all > 2; i++) {
      before += rowsByYear.get(years[i - 1]);
      long few = Math.min(before, all - before);
      int gap = years[i] - years[i - 1];
      int span = years[years.length - 1] - years[0];
      if (gap >= 5 && 2 * gap > span && few <= Math.max(1, all / 50)) {
        boolean early = few == before;
        return Optional.of(
            Phrases.format(
                "it spans %d years because of %s; line %d has %s. Mend or delete it",
                span,
                Contents.counted(few, "row"),
                early ? firstLine : lastLine,
                times.format(early ? first : last)));
      }
    }
    return Optional.empty();
  }
}
