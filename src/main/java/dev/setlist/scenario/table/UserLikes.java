package dev.setlist.scenario.table;

import dev.setlist.model.BadInputException;
import dev.setlist.model.Limits;
import dev.setlist.scenario.format.Row;
import dev.setlist.scenario.text.LoadListener;
import dev.setlist.spi.Node;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.objects.Object2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.objects.ObjectOpenHashSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Reads which items each user of a table likes: those whose count is above a threshold.
 *
 * <p>Users are ordered by a hash of their id, and a sample is the first N in that order. So only
 * the sample's rows are held, and the order of the rows does not matter.
 */
public final class UserLikes {
  /**
   * One user's liked items, sorted by id.
   *
   * @param strengths each item's count divided by the table's largest; null unless asked for
   */
  public record Liked(String user, List<String> items, double @Nullable [] strengths) {}

  private static final class User {
    final String id;
    final long rank;
    final IntArrayList items = new IntArrayList(2);
    @Nullable DoubleArrayList counts;
    int rows;

    User(String id, long rank) {
      this.id = id;
      this.rank = rank;
    }

    void add(int item, double count, boolean graded) {
      items.add(item);
      if (graded) {
        counts = counts == null ? new DoubleArrayList(2) : counts;
        counts.add(count);
      }
    }

    double count(int position) {
      return counts == null ? 1 : counts.getDouble(position);
    }
  }

  private static final Comparator<User> BY_RANK =
      Comparator.<User>comparingLong(user -> user.rank).thenComparing(user -> user.id);

  private final InteractionTable source;
  private final Table table;
  private final Node likeAbove;
  private final double threshold;
  private final int sampleSize;
  private final ToLongFunction<String> hash;
  private final boolean graded;
  private final boolean rowsArePlays;
  private final Map<String, User> users = new Object2ObjectOpenHashMap<>();
  private final Queue<User> lastFirst = new PriorityQueue<>(BY_RANK.reversed());
  private final Ids items = new Ids("items", Integer.MAX_VALUE - 8);
  private final TimeSpan span = new TimeSpan();
  private @Nullable EventTimes times;
  private long rowsOutsideSample;
  private double maxCount;
  private Contents contents = new Contents(0, 0, null, null);

  /**
   * @param options may hold {@code size} and {@code likeAbove}
   * @param withStrengths whether to work out strengths, if the table has counts
   */
  public UserLikes(
      InteractionTable source, Node options, ToLongFunction<String> hash, boolean withStrengths) {
    this.source = source;
    this.hash = hash;
    table = source.table();
    likeAbove = options.get("likeAbove");
    threshold = likeAbove.numberOr(0, -Limits.MAGNITUDE, Limits.MAGNITUDE);
    sampleSize = options.get("size").countOr(Integer.MAX_VALUE, 0, Limits.DEMANDS);
    rowsArePlays = source.counts() == null && threshold > 0;
    graded = withStrengths && (source.counts() != null || rowsArePlays);
  }

  /** Reads the table, reports on it, and returns the users in the order of their hash. */
  public List<Liked> read(LoadListener listener) {
    Column duration = source.durationInPlaceOfCount();
    int itemColumn = table.column(source.roles().item());
    int artistColumn = table.column(source.roles().artist());
    Counts counts = source.counts();
    times = source.timesIfReadable();
    table.forEach(
        listener,
        row -> {
          double count = counts == null ? 1 : counts.read(row, threshold, graded);
          addTime(row);
          boolean unplayed =
              duration != null && !(Decimals.anyReading(row.cell(duration.index())) > 0);
          if (Double.isNaN(count) || unplayed) {
            table.leaveOut(unplayed ? "played for no time" : "with no count", 1);
            return;
          }
          maxCount = Math.max(maxCount, count);
          User user = user(source.user(row));
          boolean liked = user != null && (rowsArePlays || count > threshold);
          // A title's id depends on all its artists, also those of rows that are not kept.
          int item =
              liked || artistColumn >= 0
                  ? items.number(row.cell(itemColumn), row.cell(artistColumn))
                  : -1;
          if (user != null && liked) {
            user.add(item, count, graded && !rowsArePlays);
          }
        });
    table.leaveOut("outside the sample", rowsOutsideSample);
    List<Liked> liked = finish();
    Set<String> catalog = new ObjectOpenHashSet<>();
    liked.forEach(user -> catalog.addAll(user.items()));
    contents = span.contents(liked.size(), catalog.size(), times);
    if (!source.hasTimes()) {
      table.summary().describeRepeats().ifPresent(table.layout()::warn);
    }
    source.report(
        listener, rowsArePlays ? "a row for each play" : "a table of plays", contents, "");
    return liked;
  }

  /** Plays need no times, so one that cannot be read only leaves the span untold. */
  private void addTime(Row row) {
    try {
      long start = times == null ? EventTimes.NONE : times.start(row);
      if (times != null && start != EventTimes.NONE) {
        span.add(start, times.end(row, start), row.line());
      }
    } catch (BadInputException unreadable) {
      times = null;
    }
  }

  /** What the table held, once it has been read. */
  public Contents contents() {
    return contents;
  }

  /** The row's user, or null if it is outside the sample. */
  private @Nullable User user(String id) {
    User user = users.get(id);
    if (user == null) {
      user = new User(id, hash.applyAsLong(id));
      if (users.size() == sampleSize && !makeRoomFor(user)) {
        rowsOutsideSample++;
        return null;
      }
      Limits.check(
          "the number of users (set size to take a sample)", users.size() + 1L, 0, Limits.DEMANDS);
      users.put(id, user);
      if (sampleSize < Integer.MAX_VALUE) {
        lastFirst.add(user);
      }
    }
    user.rows++;
    return user;
  }

  private boolean makeRoomFor(User user) {
    if (lastFirst.isEmpty() || BY_RANK.compare(user, lastFirst.element()) > 0) {
      return false;
    }
    User dropped = lastFirst.remove();
    users.remove(dropped.id);
    rowsOutsideSample += dropped.rows;
    return true;
  }

  private List<Liked> finish() {
    String[] ids = items.finish(source);
    if (!source.input().isFirstRelease()) {
      mergeSpellings();
    }
    User[] sorted = users.values().toArray(User[]::new);
    users.clear();
    lastFirst.clear();
    Arrays.sort(sorted, BY_RANK);
    List<Liked> liked = new ArrayList<>(sorted.length);
    for (int i = 0; i < sorted.length; i++) {
      liked.add(liked(sorted[i], ids));
      sorted[i] = null;
    }
    for (Liked user : liked) {
      double[] strengths = user.strengths();
      if (strengths != null) {
        Arrays.setAll(strengths, i -> strengths[i] <= 0 ? 0 : strengths[i] / maxCount);
      }
    }
    return liked;
  }

  private void mergeSpellings() {
    Map<String, String> shared = Ids.sharedSpellings(table.layout(), "users", users.keySet());
    Ids.noteCases(table.layout(), "users", users.keySet());
    shared.forEach(
        (odd, plain) -> {
          User from = Objects.requireNonNull(users.remove(odd));
          User to = users.computeIfAbsent(plain, id -> new User(id, hash.applyAsLong(id)));
          to.rows += from.rows;
          for (int i = 0; i < from.items.size(); i++) {
            to.add(from.items.getInt(i), from.count(i), from.counts != null);
          }
        });
  }

  /** A repeated item keeps its largest count, unless each row is one play. */
  private Liked liked(User user, String[] ids) {
    int[] order = new int[user.items.size()];
    Arrays.setAll(order, position -> position);
    IntArrays.quickSort(
        order, (a, b) -> ids[user.items.getInt(a)].compareTo(ids[user.items.getInt(b)]));
    List<String> liked = new ArrayList<>(order.length);
    DoubleArrayList counts = new DoubleArrayList();
    int tooLow = user.rows - order.length;
    int end = 0;
    while (end < order.length) {
      int start = end;
      String id = ids[user.items.getInt(order[start])];
      double count = Double.NEGATIVE_INFINITY;
      for (; end < order.length && ids[user.items.getInt(order[end])].equals(id); end++) {
        count = rowsArePlays ? end - start + 1 : Math.max(count, user.count(order[end]));
      }
      if (rowsArePlays && count <= threshold) {
        tooLow += end - start;
      } else {
        liked.add(id);
        counts.add(count);
        maxCount = Math.max(maxCount, graded ? count : 0);
      }
    }
    if (tooLow > 0) {
      table.leaveOut(
          (rowsArePlays
                  ? "of items with " + likeAbove.text() + " plays"
                  : "with a count of " + likeAbove.textOr("0"))
              + " or less",
          tooLow);
    }
    table.leaveOut("repeated", rowsArePlays ? 0 : order.length - liked.size());
    return new Liked(user.id, List.copyOf(liked), graded ? counts.toDoubleArray() : null);
  }
}
