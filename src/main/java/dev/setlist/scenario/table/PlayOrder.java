package dev.setlist.scenario.table;

import dev.setlist.model.BadInputException;
import dev.setlist.scenario.format.Row;
import dev.setlist.scenario.text.LoadListener;
import dev.setlist.spi.Field;
import dev.setlist.spi.Node;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Puts the rows of a history in the order in which they were played. */
public final class PlayOrder {
  public static final Field FIELD =
      ColumnRole.field("time", "The column that orders a history, or none for the file's order.");

  private final Table table;
  private final InteractionRoles roles;
  private final LongArrayList moments = new LongArrayList();
  private final TimeSpan span = new TimeSpan();
  private @Nullable EventTimes times;

  /** Finds the column of times. When a track was added or released says nothing of the order. */
  public PlayOrder(Table table, Node options) {
    this.table = table;
    Layout layout = table.layout();
    Node own = options.asEmptyObject();
    own.fields().put("time", options.get("time"));
    // A track table has a duration of its own, which is the whole track's.
    roles = InteractionRoles.of(own, "played");
    if (!layout.needsEvidence() || options.get("time").textOr("").equals("none")) {
      return;
    }
    ColumnRole[] wanted = {roles.time(), roles.date(), roles.end(), roles.duration()};
    Stream.of(wanted).forEach(layout::want);
    table.allowRowsWithout(wanted);
    layout.resolve(
        () -> {
          Stream.of(wanted).forEach(role -> table.export().settle(layout, role, role.name()));
          TimeColumns.chooseOfPlay(layout, roles);
        });
    times = new InteractionTable(table.input(), roles, table, null).timesIfReadable();
  }

  /** Call it for each row that is kept. */
  public void add(Row row) {
    long time = EventTimes.NONE;
    try {
      long start = times == null ? EventTimes.NONE : times.start(row);
      if (times != null && start != EventTimes.NONE) {
        long end = times.end(row, start);
        span.add(start, end, row.line());
        // The time that the file states is the surer one.
        time = table.column(roles.time()) < 0 ? end : start;
      }
    } catch (BadInputException unreadable) {
      // It counts as a row with no time.
    }
    moments.add(time);
  }

  /** The entries by time, if the file is a known history or mostly runs backwards. */
  public <T> List<T> sort(List<T> entries, LoadListener listener) {
    int[] order = IntStream.range(0, entries.size()).toArray();
    boolean dated = times != null && times.hasDates();
    long untimed = dated ? fillGaps() : 0;
    long rising =
        IntStream.range(1, dated ? order.length : 0)
            .map(i -> Long.compare(moments.getLong(i), moments.getLong(i - 1)))
            .sum();
    Node stated = table.layout().options().get("time");
    boolean backwards =
        rising == 0
            ? stated.isNull() && table.export().get("order").equals("newest first")
            : rising < 0;
    if (backwards) {
      IntArrays.reverse(order);
    }
    boolean trusted = backwards || !stated.isNull() || !table.export().equals(KnownExport.NONE);
    if (trusted && dated) {
      IntArrays.mergeSort(order, (a, b) -> Long.compare(moments.getLong(a), moments.getLong(b)));
    }
    if (IntStream.range(0, order.length).anyMatch(i -> order[i] != i)) {
      String gaps =
          untimed == 0
              ? ""
              : ", with "
                  + Contents.counted(untimed, "row")
                  + " of no readable time beside a neighbour";
      listener.note(
          table.input().name()
              + ": as a playlist it plays in order of time, oldest first"
              + gaps
              + "; for the file's order, set playlist.time to none");
    }
    return IntStream.of(order).mapToObj(entries::get).toList();
  }

  /** Gives a row with no time that of the row above, or at the top of the first that has one. */
  private long fillGaps() {
    long known = moments.longStream().filter(time -> time != EventTimes.NONE).findFirst().orElse(0);
    long gaps = 0;
    for (int i = 0; i < moments.size(); i++) {
      gaps += moments.getLong(i) == EventTimes.NONE ? 1 : 0;
      known = moments.getLong(i) == EventTimes.NONE ? known : moments.getLong(i);
      moments.set(i, known);
    }
    return gaps;
  }

  /** When the first and the last row were played. */
  public Contents span() {
    return span.contents(0, 0, times != null && times.hasDates() ? times : null);
  }
}
