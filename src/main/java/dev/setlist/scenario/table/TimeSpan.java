package dev.setlist.scenario.table;

import dev.setlist.model.BadInputException;
import dev.setlist.scenario.format.Row;
import org.jspecify.annotations.Nullable;

/** The earliest and latest time in a table of plays. It is empty if any time cannot be read. */
final class TimeSpan {
  private @Nullable EventTimes times;
  private long first = Long.MAX_VALUE;
  private long last = Long.MIN_VALUE;

  TimeSpan(InteractionTable source) {
    try {
      times = source.hasTimes() ? new EventTimes(source.table(), source.roles()) : null;
    } catch (BadInputException unclear) {
      // Plays need no times, so only a log is refused for this.
      times = null;
    }
  }

  void add(Row row) {
    try {
      long start = times == null ? EventTimes.NONE : times.start(row);
      if (times != null && start != EventTimes.NONE) {
        first = Math.min(first, start);
        last = Math.max(last, times.end(row, start));
      }
    } catch (BadInputException unreadable) {
      times = null;
    }
  }

  Contents contents(long users, long items) {
    return times == null || first > last
        ? new Contents(users, items, null, null)
        : new Contents(users, items, times.format(first), times.format(last));
  }
}
