package dev.setlist.scenario.table;

import dev.setlist.model.Limits;
import dev.setlist.scenario.text.LoadListener;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a log, and splits each user's rows into visits. Times are microseconds from its start. */
public final class Visits {
  /**
   * One stay of a user.
   *
   * @param user an index into {@link #users}
   * @param number from 1, among the user's visits
   */
  public record Visit(int user, int number, long first, long last) {}

  /** A user, and all of its items, sorted by id. */
  public record User(String id, List<String> items) {}

  private static final int MAX_ROWS = 500_000_000;

  private final InteractionTable source;
  private final EventTimes times;
  private final long gapMicros;
  private final List<User> users = new ArrayList<>();
  private final IntArrayList visitUsers = new IntArrayList();
  private final IntArrayList numbers = new IntArrayList();
  private final LongArrayList firsts = new LongArrayList();
  private final LongArrayList lasts = new LongArrayList();
  private int[] byArrival = {};
  private long earliest = Long.MAX_VALUE;
  private long latest = Long.MIN_VALUE;
  private Contents contents = new Contents(0, 0, null, null);

  /** The rows of a log, column by column, which takes 24 bytes a row. */
  private static final class Rows {
    final Ids userIds = new Ids("users", Limits.DEMANDS);
    final Ids itemIds = new Ids("items", Limits.CATALOG_ITEMS);
    final IntArrayList users = new IntArrayList();
    final IntArrayList items = new IntArrayList();
    final LongArrayList starts = new LongArrayList();
    final LongArrayList ends = new LongArrayList();
  }

  private Visits(InteractionTable source, long gapMicros) {
    this.source = source;
    this.gapMicros = gapMicros;
    times = new EventTimes(source.table(), source.roles());
  }

  /** Reads the log and reports on it. A row that starts over the gap late begins a new visit. */
  public static Visits read(InteractionTable source, long gapMicros, LoadListener listener) {
    Visits visits = new Visits(source, gapMicros);
    visits.split(visits.readRows(listener));
    visits.sortByArrival();
    visits.times.doubt().ifPresent(source.table().layout()::doubt);
    source.report(
        listener,
        "a log",
        visits.contents.describe()
            + String.format(
                Locale.ROOT, "; %,d %s", visits.size(), visits.size() == 1 ? "visit" : "visits"));
    return visits;
  }

  private Rows readRows(LoadListener listener) {
    Table table = source.table();
    int userColumn = table.column(source.roles().user());
    int itemColumn = table.column(source.roles().item());
    int artistColumn = table.column(source.roles().artist());
    Rows rows = new Rows();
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
          rows.users.add(rows.userIds.number(row.cell(userColumn), ""));
          if (itemColumn >= 0) {
            rows.items.add(rows.itemIds.number(row.cell(itemColumn), row.cell(artistColumn)));
          }
          rows.starts.add(start);
          rows.ends.add(end);
          earliest = Math.min(earliest, start);
          latest = Math.max(latest, end);
        });
    if (rows.users.isEmpty()) {
      throw table
          .layout()
          .error("no row has both its ids and a time; " + table.summary().describeRows());
    }
    return rows;
  }

  /**
   * Users and items are numbered in the order of their ids, so the order of rows does not matter.
   */
  private void split(Rows rows) {
    String[] userIds = renumber(rows.users, rows.userIds.finish(source));
    String[] itemIds = renumber(rows.items, rows.itemIds.finish(source));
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
      IntStream items =
          rows.items.isEmpty() ? IntStream.empty() : Arrays.stream(own).map(rows.items::getInt);
      users.add(
          new User(
              userIds[user], items.sorted().distinct().mapToObj(item -> itemIds[item]).toList()));
      addVisits(user, own, rows);
    }
    contents =
        new Contents(userIds.length, itemIds.length, times.format(earliest), times.format(latest));
  }

  /** Replaces each number by the rank of its id, and returns the ids in order. */
  private static String[] renumber(IntArrayList numbered, String[] ids) {
    String[] sorted = Arrays.stream(ids).sorted().distinct().toArray(String[]::new);
    int[] ranks = Arrays.stream(ids).mapToInt(id -> Arrays.binarySearch(sorted, id)).toArray();
    numbered.replaceAll((int number) -> ranks[number]);
    return sorted;
  }

  private void addVisits(int user, int[] own, Rows rows) {
    IntArrays.quickSort(
        own, (a, b) -> Long.compare(rows.starts.getLong(a), rows.starts.getLong(b)));
    int number = 0;
    for (int row : own) {
      long start = rows.starts.getLong(row) - earliest;
      long end = rows.ends.getLong(row) - earliest;
      int current = lasts.size() - 1;
      if (number > 0 && start - lasts.getLong(current) <= gapMicros) {
        lasts.set(current, Math.max(lasts.getLong(current), end));
      } else {
        visitUsers.add(user);
        numbers.add(++number);
        firsts.add(start);
        lasts.add(end);
      }
    }
  }

  private void sortByArrival() {
    byArrival = IntStream.range(0, size()).toArray();
    IntArrays.mergeSort(byArrival, (a, b) -> Long.compare(firsts.getLong(a), firsts.getLong(b)));
  }

  public int size() {
    return firsts.size();
  }

  /** The users, in the order of their ids. */
  public List<User> users() {
    return users;
  }

  /** The visits in the order of their first times, and then of their users. */
  public Stream<Visit> stream() {
    return Arrays.stream(byArrival)
        .mapToObj(
            i ->
                new Visit(
                    visitUsers.getInt(i), numbers.getInt(i), firsts.getLong(i), lasts.getLong(i)));
  }

  /** From the earliest time to the latest end. */
  public long spanMicros() {
    return latest - earliest;
  }

  /** The earliest time in ISO 8601, or null if the log's times have no dates. */
  public @Nullable String start() {
    return times.hasDates() ? contents.from() : null;
  }

  public Contents contents() {
    return contents;
  }
}
