package dev.setlist.scenario.table;

import dev.setlist.model.Limits;
import dev.setlist.scenario.text.Flags;
import dev.setlist.scenario.text.LoadListener;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads a log, and splits each user's rows into visits. With a hold-out, the log's last part and
 * the earlier part are split apart. Times are microseconds from the start of the last part, which
 * without a hold-out is the whole log.
 */
public final class Visits {
  /**
   * One stay of a user.
   *
   * @param user an index into {@link #users}
   * @param number from 1, among the user's visits in its part
   */
  public record Visit(int user, int number, long first, long last) {}

  /** A user, with its items in the last part and those before it, each sorted by id. */
  public record User(String id, List<String> items, List<String> earlierItems) {}

  /** A hold-out that takes the whole log. */
  public static final long WHOLE = Long.MAX_VALUE;

  private static final int MAX_ROWS = 500_000_000;

  private final InteractionTable source;
  private final EventTimes times;
  private final long gapMicros;
  private final long holdOutMicros;
  private final List<User> users = new ArrayList<>();
  private final Rows rows = new Rows();

  /** For a visit's first row, the visit's number. It is 0 for other rows. */
  private int[] numbers = {};

  /** The first row of each visit. */
  private int[] byArrival = {};

  /** How many of the visits are before the last part. */
  private int earlierCount;

  private final TimeSpan span = new TimeSpan();
  private long dayLongRows;
  private long latestStart = Long.MIN_VALUE;

  /** The earliest time in the last part. */
  private long origin;

  private Contents contents = new Contents(0, 0, null, null);

  /**
   * The rows of a log, column by column, which takes 24 bytes a row. To save memory, a visit is
   * kept as its first row, whose end is moved to the visit's.
   */
  private static final class Rows {
    final IntArrayList users = new IntArrayList();
    final IntArrayList items = new IntArrayList();
    final LongArrayList starts = new LongArrayList();
    final LongArrayList ends = new LongArrayList();
  }

  private Visits(InteractionTable source, long gapMicros, long holdOutMicros) {
    this.holdOutMicros = holdOutMicros;
    this.source = source;
    this.gapMicros = gapMicros;
    times = new EventTimes(source.table(), source.roles());
  }

  /**
   * Reads the log and reports on it. A row that starts over the gap late begins a new visit.
   *
   * @param holdOutMicros the last part is the rows that start less than this before the latest
   */
  public static Visits read(
      InteractionTable source, long gapMicros, long holdOutMicros, LoadListener listener) {
    Visits visits = new Visits(source, gapMicros, holdOutMicros);
    visits.readRows(listener);
    visits.sortByArrival();
    Layout layout = source.table().layout();
    visits.times.doubt().ifPresent(layout::doubt);
    visits.span.stray(visits.times).ifPresent(layout::warn);
    if (2 * visits.dayLongRows > visits.numbers.length
        && layout.get(source.roles().duration()) != null) {
      String flag = Flags.set(layout.options().get("timeUnit"), "1ms");
      layout.warn("most rows last over 12 hours; if the durations are milliseconds, use " + flag);
    }
    String count = Contents.counted(visits.byArrival.length, "visit");
    source.report(listener, "a log", visits.contents, "; " + count);
    return visits;
  }

  private void readRows(LoadListener listener) {
    Table table = source.table();

    int itemColumn = table.column(source.roles().item());
    int artistColumn = table.column(source.roles().artist());
    Ids userIds = new Ids("users", Limits.DEMANDS);
    Ids itemIds = new Ids("items", Limits.CATALOG_ITEMS);
    table.forEach(
        listener,
        row -> {
          long start = times.start(row);
          if (start == EventTimes.NONE) {
            table.leaveOut("with no time", 1);
            return;
          }
          long end = times.end(row, start);
          Limits.check("the number of rows", rows.users.size() + 1L, 0, MAX_ROWS);
          rows.users.add(userIds.number(source.user(row), ""));
          if (itemColumn >= 0) {
            rows.items.add(itemIds.number(row.cell(itemColumn), row.cell(artistColumn)));
          }
          rows.starts.add(start);
          rows.ends.add(end);
          span.add(start, end, row.line());
          dayLongRows += end - start > TimeUnit.HOURS.toMicros(12) ? 1 : 0;
          latestStart = Math.max(latestStart, start);
        });
    if (rows.users.isEmpty()) {
      String counts = table.summary().describeRows();
      throw table.layout().error("no row has both its ids and a time; " + counts);
    }
    rows.users.trim();
    rows.items.trim();
    rows.starts.trim();
    rows.ends.trim();
    split(
        renumber(rows.users, userIds.finish(source)), renumber(rows.items, itemIds.finish(source)));
    rows.items.clear();
    rows.items.trim();
  }

  /**
   * Users and items are numbered in the order of their ids, so the order of rows does not matter.
   */
  private void split(String[] userIds, String[] itemIds) {
    numbers = new int[rows.users.size()];
    int[] bounds = new int[userIds.length + 1];
    rows.users.forEach(user -> bounds[user + 1]++);
    Arrays.parallelPrefix(bounds, Integer::sum);
    int[] next = bounds.clone();
    int[] order = new int[rows.users.size()];
    for (int row = 0; row < order.length; row++) {
      order[next[rows.users.getInt(row)]++] = row;
    }
    for (int user = 0; user < userIds.length; user++) {
      int[] own = Arrays.copyOfRange(order, bounds[user], bounds[user + 1]);
      users.add(
          new User(
              userIds[user],
              itemsOf(own, /* earlier= */ false, itemIds),
              itemsOf(own, /* earlier= */ true, itemIds)));
      markVisits(own);
    }
    contents = span.contents(userIds.length, itemIds.length, times);
  }

  private boolean isEarlier(int row) {
    return latestStart - rows.starts.getLong(row) >= holdOutMicros;
  }

  private List<String> itemsOf(int[] own, boolean earlier, String[] itemIds) {
    if (rows.items.isEmpty() || (earlier && holdOutMicros == WHOLE)) {
      return List.of();
    }
    return Arrays.stream(own)
        .filter(row -> isEarlier(row) == earlier)
        .map(rows.items::getInt)
        .sorted()
        .distinct()
        .mapToObj(item -> itemIds[item])
        .toList();
  }

  /** Replaces each number by the rank of its id, and returns the ids in order. */
  private static String[] renumber(IntArrayList numbered, String[] ids) {
    String[] sorted = Arrays.stream(ids).sorted().distinct().toArray(String[]::new);
    int[] ranks = Arrays.stream(ids).mapToInt(id -> Arrays.binarySearch(sorted, id)).toArray();
    numbered.replaceAll((int number) -> ranks[number]);
    return sorted;
  }

  private void markVisits(int[] own) {
    IntArrays.quickSort(
        own, (a, b) -> Long.compare(rows.starts.getLong(a), rows.starts.getLong(b)));
    int first = own[0];
    numbers[first] = 1;
    for (int row : own) {
      if (isEarlier(first) && !isEarlier(row)) {
        numbers[row] = 1;
        first = row;
      } else if (rows.starts.getLong(row) - rows.ends.getLong(first) > gapMicros) {
        numbers[row] = numbers[first] + 1;
        first = row;
      }
      rows.ends.set(first, Math.max(rows.ends.getLong(first), rows.ends.getLong(row)));
    }
  }

  private void sortByArrival() {
    byArrival = IntStream.range(0, numbers.length).filter(row -> numbers[row] > 0).toArray();
    IntArrays.mergeSort(
        byArrival,
        (a, b) -> {
          int byTime = Long.compare(rows.starts.getLong(a), rows.starts.getLong(b));
          return byTime != 0 ? byTime : Integer.compare(rows.users.getInt(a), rows.users.getInt(b));
        });
    earlierCount = (int) Arrays.stream(byArrival).takeWhile(this::isEarlier).count();
    origin = rows.starts.getLong(byArrival[earlierCount]);
  }

  /** The number of visits in the last part. */
  public int size() {
    return byArrival.length - earlierCount;
  }

  /** The users, in the order of their ids. */
  public List<User> users() {
    return users;
  }

  /** The last part's visits in the order of their first times, and then of their users. */
  public Stream<Visit> stream() {
    return between(earlierCount, byArrival.length);
  }

  /** The visits before the last part, in the same order. Their first times are below 0. */
  public Stream<Visit> earlier() {
    return between(0, earlierCount);
  }

  private Stream<Visit> between(int from, int until) {
    return Arrays.stream(byArrival, from, until)
        .mapToObj(
            row ->
                new Visit(
                    rows.users.getInt(row),
                    numbers[row],
                    rows.starts.getLong(row) - origin,
                    rows.ends.getLong(row) - origin));
  }

  /** From the start of the last part to its latest end. */
  public long spanMicros() {
    return stream().mapToLong(Visit::last).max().orElse(0);
  }

  /** When the log's latest row starts. */
  public long latestStart() {
    return latestStart - origin;
  }

  /** The start of the last part in ISO 8601, or null if the log's times have no dates. */
  public @Nullable String start() {
    return times.hasDates() ? times.format(origin) : null;
  }

  public Contents contents() {
    return contents;
  }
}
